// The script's editor.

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
import type { Range } from "../protocol";
import { Signal } from "../signal";
import { colouring } from "./colouring";
import { filesChanged, format, help } from "./help";

const setMarks = StateEffect.define<DecorationSet>();

/** The statement at which stepping stands. */
const currentStatement = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

const indentation = indentService.of((context, offset) => {
  const { doc } = context.state;
  const { from } = doc.lineAt(offset);
  const isBroken = context.simulatedBreak === offset;
  if (from === 0 && !isBroken) return 0;
  const above = isBroken ? doc.sliceString(from, offset) : doc.lineAt(from - 1).text;
  const opens = Number(/[{[(]\s*$/.test(above));
  const closes = Number(/^\s*[}\])]/.test(context.textAfterPos(offset)));
  return Math.max(0, context.countColumn(above, above.search(/\S|$/)) + 2 * (opens - closes));
});

/** After a whole word, Enter means a new line. */
function acceptIfItAdds(view: EditorView): boolean {
  const label = selectedCompletion(view.state)?.label ?? "";
  const word = view.state.wordAt(view.state.selection.main.head);
  return label !== (word && view.state.sliceDoc(word.from, word.to)) && acceptCompletion(view);
}

/** Scrolls the editor alone, as on a phone the page would take the step buttons with it. */
const scrolling = EditorView.scrollHandler.of((view, { from }, { yMargin }) => {
  if (view.hasFocus) return false;
  const [{ top, bottom }, box] = [view.lineBlockAt(from), view.scrollDOM];
  const least = bottom + yMargin - box.clientHeight;
  box.scrollTop = clamp(box.scrollTop, least, top - yMargin);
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
      currentStatement,
      scrolling,
      colouring(engine),
      help(engine),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      EditorState.languageData.of(() => [
        { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
        { closeBrackets: { brackets: ["(", "[", "{", '"'] } },
      ]),
      keymap.of([
        { key: "Enter", run: acceptIfItAdds },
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

  /** The files that it uses may have changed. */
  recheck(): void {
    this.view.dispatch({ effects: filesChanged.of(null) });
  }

  /** With a history of its own, so that undo cannot bring another script's text in. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.view.scrollDOM.scrollTop = 0;
    this.cursorLine.value = 1;
  }

  /** As an edit that can be undone. */
  replace(insert: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  format(): void {
    void format(this.engine, this.view);
  }

  select(range: Range): void {
    const { from, to } = this.within(range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  mark(range: Range | null, isError: boolean, scrolls: boolean): void {
    const { from } = this.within(range ?? { from: 0, to: 0 });
    const line = Decoration.line({ class: isError ? "failed-line" : "current-line" });
    const marks = range ? [line.range(this.view.state.doc.lineAt(from).from)] : [];
    const scroll = range && scrolls ? [EditorView.scrollIntoView(from, { yMargin: 40 })] : [];
    this.view.dispatch({ effects: [setMarks.of(Decoration.set(marks)), ...scroll] });
  }

  private within({ from, to }: Range): Range {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
