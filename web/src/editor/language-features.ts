// The editor features that use the language server: diagnostics, quick fixes, completion, hover,
// formatting and go to definition.

import { type CompletionSource, autocompletion } from "@codemirror/autocomplete";
import { type Action, type Diagnostic, forEachDiagnostic, linter } from "@codemirror/lint";
import { type Extension, StateEffect, type Text } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-types";
import { createElement, showToast } from "../dom";
import type { Engine } from "../engine";
import { renderInline, renderMarkdown } from "../markdown";
import { lspRequest, offsetOf, positionOf, rangeOf, textOf } from "./lsp";

/** The effect that makes the linter run again although the text is the same. */
export const filesChanged = StateEffect.define();

function changesOf(doc: Text, edits: lsp.TextEdit[]) {
  return edits.map(({ range, newText }) => ({ ...rangeOf(doc, range), insert: newText }));
}

async function lint(engine: Engine, doc: Text): Promise<Diagnostic[]> {
  const range = { start: positionOf(doc, 0), end: positionOf(doc, doc.length) };
  const params = { range, context: { diagnostics: [] } };
  const { result, diagnostics } = await lspRequest(engine, doc, "textDocument/codeAction", params);
  const action = ({ title, edit }: lsp.CodeAction): Action => ({
    name: title.replaceAll("`", ""),
    apply(view) {
      const changes = changesOf(doc, Object.values(edit?.changes ?? {}).flat());
      if (view.state.doc === doc) view.dispatch({ changes, userEvent: "input.fix" });
      view.focus();
    },
  });
  return diagnostics.map((it) => {
    const appliesHere = (fix: lsp.CodeAction) =>
      JSON.stringify(fix.diagnostics) === JSON.stringify([it]);
    const message = typeof it.message === "string" ? it.message : textOf(it.message);
    return {
      ...rangeOf(doc, it.range),
      severity: it.severity === 1 ? "error" : "warning",
      message,
      renderMessage: () => createElement("span", {}, ...renderInline(message)),
      actions: (result ?? []).filter(appliesHere).map(action),
    };
  });
}

function completions(engine: Engine): CompletionSource {
  return async (context) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}_]\w*|[\p{L}\])]\./u)) return null;
    const { doc } = context.state;
    const position = positionOf(doc, context.pos);
    const items =
      (await lspRequest(engine, doc, "textDocument/completion", { position })).result ?? [];
    const edit = items[0]?.textEdit;
    if (!edit || !("range" in edit)) return null;
    const options = items.map(({ label, documentation, sortText }) => ({
      label,
      sortText,
      info: documentation ? () => renderMarkdown(textOf(documentation)) : undefined,
    }));
    return { from: offsetOf(doc, edit.range.start), options, validFor: /^[\p{L}\w]*$/u };
  };
}

/** Applies the first quick fix that is offered on the cursor's line. */
function quickFix(view: EditorView): boolean {
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  const fixes: Action[] = [];
  forEachDiagnostic(view.state, ({ actions = [] }, from, to) => {
    if (from <= line.to && to >= line.from) fixes.push(...actions);
  });
  fixes[0]?.apply(view, line.from, line.to);
  return true;
}

export async function format(engine: Engine, view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const options = { tabSize: 2, insertSpaces: true };
  const { result } = await lspRequest(engine, doc, "textDocument/formatting", { options });
  if (!result) showToast("Mend the script’s errors first, and then it can be formatted.");
  if (!result?.length || doc !== view.state.doc) return;
  const changes = view.state.changes(changesOf(doc, result));
  const anchor = offsetOf(changes.apply(doc), positionOf(doc, selection.main.head));
  view.dispatch({ changes, selection: { anchor }, scrollIntoView: true });
}

async function goToDefinition(engine: Engine, view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const position = positionOf(doc, selection.main.head);
  const { result } = await lspRequest(engine, doc, "textDocument/definition", { position });
  if (!result?.uri.startsWith("untitled:") || doc !== view.state.doc) return;
  view.dispatch({ selection: { anchor: offsetOf(doc, result.range.start) }, scrollIntoView: true });
}

export function languageFeatures(engine: Engine): Extension {
  const command = (work: typeof format) => (view: EditorView) => {
    void work(engine, view);
    return true;
  };
  return [
    linter((view) => lint(engine, view.state.doc), {
      delay: 250,
      needsRefresh: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((it) => it.is(filesChanged))),
    }),
    autocompletion({ override: [completions(engine)], defaultKeymap: false, icons: false }),
    hoverTooltip(async ({ state: { doc } }, offset, side) => {
      const position = positionOf(doc, Math.max(0, offset + Math.min(side, 0)));
      const { result } = await lspRequest(engine, doc, "textDocument/hover", { position });
      if (!result?.range) return null;
      const { from: pos, to: end } = rangeOf(doc, result.range);
      return { pos, end, create: () => ({ dom: renderMarkdown(textOf(result.contents)) }) };
    }),
    keymap.of([
      { key: "Mod-.", run: quickFix },
      { key: "Shift-Alt-f", run: command(format) },
      { key: "Mod-b", run: command(goToDefinition) },
    ]),
  ];
}
