// Underlines errors and warnings, and applies their quick fixes.

import { type Diagnostic, linter } from "@codemirror/lint";
import { type Extension, StateEffect, type Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-types";
import { createElement, showToast } from "../dom";
import type { Engine } from "../engine";
import { renderInline } from "../markdown";
import type { TextRange } from "../protocol";
import { changesOf, lspRequest, positionOf, rangeOf, textOf } from "./lsp";

/** The effect that makes the linter run again although the text is the same. */
export const filesChanged = StateEffect.define();

/** A correction, with the range of the mistake that it corrects. */
export interface QuickFix extends TextRange {
  title: string;
  apply: (view: EditorView) => void;
}

function toQuickFix(doc: Text, { title, edit }: lsp.CodeAction, range: TextRange): QuickFix {
  const apply = (view: EditorView) => {
    if (view.state.doc !== doc) return;
    const changes = view.state.changes(changesOf(doc, Object.values(edit?.changes ?? {}).flat()));
    view.dispatch({ changes, selection: view.state.selection.map(changes, 1) });
    view.focus();
  };
  return { ...range, title: title.replaceAll("`", ""), apply };
}

/** Returns a document's diagnostics, each with its quick fixes. */
async function diagnose(engine: Engine, doc: Text) {
  const wholeText = { start: positionOf(doc, 0), end: positionOf(doc, doc.length) };
  const params = { range: wholeText, context: { diagnostics: [] } };
  const { result, diagnostics } = await lspRequest(engine, doc, "textDocument/codeAction", params);
  return diagnostics.map((it) => {
    const range = rangeOf(doc, it.range);
    const actions = (result ?? []).filter(
      (action) => JSON.stringify(action.diagnostics) === JSON.stringify([it]),
    );
    const message = typeof it.message === "string" ? it.message : textOf(it.message);
    const fixes = actions.map((action) => toQuickFix(doc, action, range));
    return { ...range, isError: it.severity === 1, message, fixes };
  });
}

export async function quickFixes(engine: Engine, doc: Text): Promise<QuickFix[]> {
  return (await diagnose(engine, doc)).flatMap(({ fixes }) => fixes);
}

/** Applies the fix that is nearest to an offset, on its line if there is one, and says which. */
export async function fixNearest(engine: Engine, view: EditorView, offset: number): Promise<void> {
  const { doc } = view.state;
  const lineOf = (position: number) => doc.lineAt(position).number;
  const nearestPoint = ({ from, to }: QuickFix) => Math.min(Math.max(offset, from), to);
  const distance = (fix: QuickFix) =>
    Math.abs(nearestPoint(fix) - offset) +
    (lineOf(nearestPoint(fix)) === lineOf(offset) ? 0 : doc.length);
  const [fix] = (await quickFixes(engine, doc)).sort((a, b) => distance(a) - distance(b));
  if (view.state.doc !== doc) return;
  fix?.apply(view);
  showToast(fix ? `Line ${lineOf(fix.from)}: ${fix.title}` : "There is no quick fix to make.");
}

export function diagnostics(engine: Engine): Extension {
  const lint = async (view: EditorView) =>
    (await diagnose(engine, view.state.doc)).map(
      ({ from, to, isError, message, fixes }): Diagnostic => ({
        from,
        to,
        severity: isError ? "error" : "warning",
        message,
        renderMessage: () => createElement("span", {}, ...renderInline(message)),
        actions: fixes.map(({ title, apply }) => ({ name: title, apply })),
      }),
    );
  return linter(lint, {
    delay: 250,
    needsRefresh: ({ transactions }) =>
      transactions.some(({ effects }) => effects.some((it) => it.is(filesChanged))),
  });
}
