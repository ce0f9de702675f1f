// Sends requests to the language server, and converts between its positions and offsets.

import type { Text } from "@codemirror/state";
import type * as lsp from "vscode-languageserver-types";
import type { Engine } from "../engine";
import type { TextRange } from "../protocol";

export interface ReferenceEntry {
  section: string;
  name: string;
  form: string;
  markdown: string;
}

interface Results {
  "textDocument/codeAction": lsp.CodeAction[];
  "textDocument/completion": lsp.CompletionItem[];
  "textDocument/definition": lsp.Location;
  "textDocument/documentColor": lsp.ColorInformation[];
  "textDocument/formatting": lsp.TextEdit[];
  "textDocument/hover": lsp.Hover;
  "textDocument/semanticTokens/full": lsp.SemanticTokens;
  "scan/reference": ReferenceEntry[];
}

interface LspResponse<M extends keyof Results> {
  result: Results[M] | null;
  diagnostics: lsp.Diagnostic[];
}

/** Sends a request about a document. After a crash the result is null: the run reports that. */
export async function lspRequest<M extends keyof Results>(
  engine: Engine,
  doc: Text,
  method: M,
  params: object = {},
): Promise<LspResponse<M>> {
  const reply = engine.request({ kind: "lsp", text: doc.toString(), method, params });
  return reply.then(
    ({ result, diagnostics }) => ({ result, diagnostics }) as LspResponse<M>,
    () => ({ result: null, diagnostics: [] }),
  );
}

export function positionOf(doc: Text, offset: number): lsp.Position {
  const line = doc.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function offsetOf(doc: Text, { line, character }: lsp.Position): number {
  const { from, to } = doc.line(Math.min(line + 1, doc.lines));
  return Math.min(from + character, to);
}

export function rangeOf(doc: Text, { start, end }: lsp.Range): TextRange {
  return { from: offsetOf(doc, start), to: offsetOf(doc, end) };
}

export function changesOf(doc: Text, edits: lsp.TextEdit[]) {
  return edits.map(({ range, newText }) => ({ ...rangeOf(doc, range), insert: newText }));
}

/** Returns the text of documentation, which this server always sends as `MarkupContent`. */
export const textOf = (content: unknown): string => (content as lsp.MarkupContent).value;
