// Syntax highlighting from the language server's semantic tokens, with a swatch beside each colour.

import { type Extension, type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from "@codemirror/view";
import type { Engine } from "../engine";
import { lspRequest, offsetOf, rangeOf } from "./lsp";

/** A decoration for each token type, in the order of the language server's legend. */
const TOKEN_DECORATIONS = "keyword function variable property enumMember number string comment"
  .split(" ")
  .map((type) => Decoration.mark({ class: `token-${type}` }));

const setHighlights = StateEffect.define<DecorationSet>();

/** The current highlights. Until new ones arrive, the old ones move with the text. */
const highlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setHighlights))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export async function fetchHighlights(engine: Engine, doc: Text): Promise<DecorationSet> {
  const data =
    (await lspRequest(engine, doc, "textDocument/semanticTokens/full")).result?.data ?? [];
  const decorations: Range<Decoration>[] = [];
  let line = 0;
  let character = 0;
  for (let index = 0; index < data.length; index += 5) {
    const [deltaLine = 0, deltaStart = 0, length = 0, type = 0] = data.slice(index, index + 4);
    line += deltaLine;
    character = deltaLine ? deltaStart : character + deltaStart;
    const from = offsetOf(doc, { line, character });
    const decoration = TOKEN_DECORATIONS[type];
    if (decoration) decorations.push(decoration.range(from, from + length));
  }
  const swatches = (await lspRequest(engine, doc, "textDocument/documentColor")).result ?? [];
  for (const { range, color } of swatches) {
    const channels = [color.red, color.green, color.blue].join(" ");
    const style = `--swatch: color(srgb ${channels} / ${color.alpha})`;
    const { from } = rangeOf(doc, range);
    decorations.push(
      Decoration.mark({ class: "swatch", attributes: { style } }).range(from, from + 1),
    );
  }
  return Decoration.set(decorations, true);
}

export function highlighting(engine: Engine): Extension {
  const plugin = ViewPlugin.define((view) => {
    let isFetching = false;
    const refresh = async () => {
      if (isFetching) return;
      isFetching = true;
      for (let doc; doc !== view.state.doc;) {
        doc = view.state.doc;
        const set = await fetchHighlights(engine, doc);
        if (doc === view.state.doc) view.dispatch({ effects: setHighlights.of(set) });
      }
      isFetching = false;
    };
    // A new state is not in the view until its plug-ins are made.
    queueMicrotask(() => void refresh());
    return { update: ({ docChanged }) => docChanged && void refresh() };
  });
  return [highlights, plugin];
}
