// Questions for the language server, and its places as the editor counts them.

import type { Text } from "@codemirror/state";
import type * as lsp from "vscode-languageserver-types";
import type { Engine } from "../engine";
import type { Range } from "../protocol";

export interface Entry {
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
  "scan/reference": Entry[];
}

interface Answer<M extends keyof Results> {
  result: Results[M] | null;
  diagnostics: lsp.Diagnostic[];
}

/** A crash gives no answer. The run of the same script reports it. */
export async function ask<M extends keyof Results>(
  engine: Engine,
  doc: Text,
  method: M,
  params: object = {},
): Promise<Answer<M>> {
  const reply = engine.ask("language", { text: doc.toString(), method, params });
  return reply.then(
    ({ json }) => json as Answer<M>,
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

export function rangeOf(doc: Text, { start, end }: lsp.Range): Range {
  return { from: offsetOf(doc, start), to: offsetOf(doc, end) };
}

/** The server sends no other kind of documentation to a client that declares nothing. */
export const textOf = (content: unknown): string => (content as lsp.MarkupContent).value;
