// Colours words by the language server's semantic tokens, and puts a swatch beside each colour.

import { type Extension, type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from "@codemirror/view";
import type { Engine } from "../engine";
import { ask, offsetOf, rangeOf } from "./server";

/** The server's legend. */
const TOKENS = "keyword function variable property enumMember number string comment"
  .split(" ")
  .map((type) => Decoration.mark({ class: `token-${type}` }));

const recolour = StateEffect.define<DecorationSet>();

/** Until new colours come, the old ones move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(recolour))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

async function fetchColours(engine: Engine, doc: Text): Promise<DecorationSet> {
  const data = (await ask(engine, doc, "textDocument/semanticTokens/full")).result?.data ?? [];
  const marks: Range<Decoration>[] = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    const [lines = 0, columns = 0, length = 0, type = 0] = data.slice(at, at + 4);
    [line, character] = [line + lines, lines ? columns : character + columns];
    const from = offsetOf(doc, { line, character });
    const mark = TOKENS[type];
    if (mark) marks.push(mark.range(from, from + length));
  }
  const swatches = (await ask(engine, doc, "textDocument/documentColor")).result ?? [];
  for (const { range, color } of swatches) {
    const channels = [color.red, color.green, color.blue].join(" ");
    const style = `--swatch: color(srgb ${channels} / ${color.alpha})`;
    const { from } = rangeOf(doc, range);
    marks.push(Decoration.mark({ class: "swatch", attributes: { style } }).range(from, from + 1));
  }
  return Decoration.set(marks, true);
}

export function colouring(engine: Engine): Extension {
  const plugin = ViewPlugin.define((view) => {
    let isAsking = false;
    const refresh = async () => {
      if (isAsking) return;
      isAsking = true;
      for (let doc; doc !== view.state.doc;) {
        const set = await fetchColours(engine, (doc = view.state.doc));
        if (doc === view.state.doc) view.dispatch({ effects: recolour.of(set) });
      }
      isAsking = false;
    };
    // A new state is not in the view until its plug-ins are made.
    queueMicrotask(() => void refresh());
    return { update: ({ docChanged }) => docChanged && void refresh() };
  });
  return [colours, plugin];
}
