// The code editor: CodeMirror, configured for Scan.

import {
  acceptCompletion,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentService } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  drawSelection,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { clamp } from "../clamp";
import type { Engine } from "../engine";
import type { TextRange } from "../protocol";
import { Signal } from "../signal";
import { highlighting } from "./highlighting";
import { filesChanged, format, languageFeatures } from "./language-features";

const setLineHighlight = StateEffect.define<DecorationSet>();

/** The highlight on the line at which the debugger or an error has stopped. */
const lineHighlight = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setLineHighlight))?.value ??
    (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

/** Indents a line like the one above, adjusted by a level for an opening or closing bracket. */
const indentation = indentService.of((context, offset) => {
  const { doc } = context.state;
  const { from } = doc.lineAt(offset);
  const isAtBreak = context.simulatedBreak === offset;
  if (from === 0 && !isAtBreak) return 0;
  const above = isAtBreak ? doc.sliceString(from, offset) : doc.lineAt(from - 1).text;
  const opens = Number(/[{[(]\s*$/.test(above));
  const closes = Number(/^\s*[}\])]/.test(context.textAfterPos(offset)));
  return Math.max(0, context.countColumn(above, above.search(/\S|$/)) + 2 * (opens - closes));
});

/** Accepts the selected completion unless it is typed in full, so that Enter can end the line. */
function acceptIfIncomplete(view: EditorView): boolean {
  const label = selectedCompletion(view.state)?.label ?? "";
  const word = view.state.wordAt(view.state.selection.main.head);
  return label !== (word && view.state.sliceDoc(word.from, word.to)) && acceptCompletion(view);
}

/** Scrolls the editor and not the page, which on a phone would move the step buttons away. */
const scrollEditorOnly = EditorView.scrollHandler.of((view, { from }, { yMargin }) => {
  if (view.hasFocus) return false;
  const { top, bottom } = view.lineBlockAt(from);
  const box = view.scrollDOM;
  const minScrollTop = bottom + yMargin - box.clientHeight;
  box.scrollTop = clamp(box.scrollTop, minScrollTop, top - yMargin);
  return true;
});

export class Editor {
  readonly cursorLine = new Signal(1);
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    onEdit: (text: string) => void,
  ) {
    this.extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      drawSelection(),
      history(),
      search({ top: true }),
      bracketMatching(),
      closeBrackets(),
      indentOnInput(),
      indentation,
      placeholder("line (10, 10) to (200, 120) color red"),
      tooltips({ position: "fixed" }),
      lineHighlight,
      scrollEditorOnly,
      highlighting(engine),
      languageFeatures(engine),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      EditorState.languageData.of(() => [
        { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
        { closeBrackets: { brackets: ["(", "[", "{", '"'] } },
      ]),
      keymap.of([
        { key: "Enter", run: acceptIfIncomplete },
        { key: "Tab", run: acceptCompletion },
        ...completionKeymap.filter(({ key }) => key !== "Enter"),
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
        indentWithTab,
      ]),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit(state.doc.toString());
        this.cursorLine.value = state.doc.lineAt(state.selection.main.head).number;
      }),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  focus(): void {
    this.view.focus();
  }

  /** Lints the script again, because the files that it uses may have changed. */
  recheck(): void {
    this.view.dispatch({ effects: filesChanged.of(null) });
  }

  /** Shows a script with a new history, so that undo cannot bring back another script's text. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.view.scrollDOM.scrollTop = 0;
    this.cursorLine.value = 1;
  }

  /** Changes the text as an edit that can be undone. A caret outside the change stays in place. */
  replace(text: string): void {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let prefix = 0;
    while (prefix < shorter && old[prefix] === text[prefix]) prefix++;
    let suffix = 0;
    while (prefix + suffix < shorter && old.at(-1 - suffix) === text.at(-1 - suffix)) suffix++;
    const insert = text.slice(prefix, text.length - suffix);
    this.view.dispatch({ changes: { from: prefix, to: old.length - suffix, insert } });
  }

  format(): void {
    void format(this.engine, this.view);
  }

  select(range: TextRange): void {
    const { from, to } = this.clampRange(range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** Highlights the line on which a range starts, or no line if it is null. */
  highlightLine(range: TextRange | null, isError: boolean, scrolls: boolean): void {
    const { from } = this.clampRange(range ?? { from: 0, to: 0 });
    const line = Decoration.line({ class: isError ? "failed-line" : "current-line" });
    const decorations = range ? [line.range(this.view.state.doc.lineAt(from).from)] : [];
    const scroll = range && scrolls ? [EditorView.scrollIntoView(from, { yMargin: 40 })] : [];
    this.view.dispatch({ effects: [setLineHighlight.of(Decoration.set(decorations)), ...scroll] });
  }

  private clampRange({ from, to }: TextRange): TextRange {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
