// The editor features that use the language server: completion, hover, formatting and go to
// definition.

import {
  type CompletionSource,
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { showToast } from "../dom";
import type { Engine } from "../engine";
import { renderMarkdown } from "../markdown";
import { fixNearest } from "./diagnostics";
import { changesOf, lspRequest, offsetOf, positionOf, rangeOf, textOf } from "./lsp";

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

/** Accepts the selected completion, or else the first. */
const acceptFirstCompletion = (view: EditorView) =>
  acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view));

/** Describes the word under the mouse, until the user types or moves the caret. */
function hover(engine: Engine): Extension {
  let isPointing = false;
  const tooltip = hoverTooltip(
    async ({ state: { doc } }, offset, side) => {
      const position = positionOf(doc, Math.max(0, offset + Math.min(side, 0)));
      const { result } = await lspRequest(engine, doc, "textDocument/hover", { position });
      if (!result?.range || !isPointing) return null;
      const { from: pos, to: end } = rangeOf(doc, result.range);
      return { pos, end, create: () => ({ dom: renderMarkdown(textOf(result.contents)) }) };
    },
    { hideOnChange: true },
  );
  const observers = EditorView.domEventObservers({
    keydown: () => (isPointing = false),
    // A tap is followed by the events of a mouse, but it only places the caret.
    pointerdown: () => (isPointing = false),
    pointermove: ({ pointerType }) => (isPointing = pointerType !== "touch"),
  });
  return [tooltip, observers];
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
    // With no option selected, Enter ends the line.
    autocompletion({
      override: [completions(engine)],
      selectOnOpen: false,
      interactionDelay: 0,
      icons: false,
    }),
    hover(engine),
    keymap.of([
      { key: "Tab", run: acceptFirstCompletion },
      {
        key: "Mod-.",
        run: command((_, view) => fixNearest(engine, view, view.state.selection.main.head)),
      },
      { key: "Shift-Alt-f", run: command(format) },
      { key: "Mod-b", run: command(goToDefinition) },
    ]),
  ];
}
