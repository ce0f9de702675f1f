// The code editor: CodeMirror, configured for Scan.

import {
  defaultKeymap,
  history,
  historyField,
  historyKeymap,
  indentWithTab,
} from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import {
  type ChangeSpec,
  EditorState,
  type Extension,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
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
import { showToast } from "../dom";
import type { Engine } from "../engine";
import { showTab } from "../layout";
import type { TextRange } from "../protocol";
import { Signal } from "../signal";
import { type QuickFix, diagnostics, filesChanged, fixNearest, quickFixes } from "./diagnostics";
import { highlighting } from "./highlighting";
import { indentation } from "./indentation";
import { format, languageFeatures } from "./language-features";

const HISTORY_FIELDS = { history: historyField };

/** An editor's text, selection and undo history, as JSON. */
interface SavedState {
  doc: string;
}

const setLineHighlight = StateEffect.define<DecorationSet>();

/** The highlight on the line at which the debugger or an error has stopped. */
const lineHighlight = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setLineHighlight))?.value ??
    (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly cursorLine = new Signal(1);
  private readonly view: EditorView;
  private readonly extensions: Extension;
  /** The state in which each script was left, by its id. */
  private readonly histories = new Map<string, SavedState>();
  private scriptId = "";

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
      indentation,
      placeholder("line (10, 10) to (200, 120) color red"),
      tooltips({ position: "fixed" }),
      lineHighlight,
      highlighting(engine),
      diagnostics(engine),
      languageFeatures(engine),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      keymap.of([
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
    // A panel that opens may take the place where the caret was.
    new ResizeObserver(() => {
      if (this.hasFocus) this.view.dispatch({ scrollIntoView: true });
    }).observe(parent);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  focus(): void {
    showTab("code");
    this.view.focus();
  }

  /** Lints the script again, because the files that it uses may have changed. */
  recheck(): void {
    this.view.dispatch({ effects: filesChanged.of(null) });
  }

  /** Shows a script, with the undo history that it had when it was last shown with this text. */
  open(id: string, doc: string, extra: Extension = []): void {
    this.histories.set(this.scriptId, this.view.state.toJSON(HISTORY_FIELDS) as SavedState);
    this.scriptId = id;
    const saved = this.histories.get(id);
    const extensions = [this.extensions, extra];
    this.view.setState(
      saved?.doc === doc
        ? EditorState.fromJSON(saved, { extensions }, HISTORY_FIELDS)
        : EditorState.create({ doc, extensions }),
    );
    this.view.dispatch({ scrollIntoView: true });
  }

  /**
   * Shows a text that shares lines with the open script, and cannot be changed. An edit calls
   * `reopenScript`, and is then made in the script.
   */
  preview(doc: string, reopenScript: () => void): void {
    const redirectEdits = EditorState.transactionFilter.of((transaction) => {
      if (!transaction.docChanged) return transaction;
      queueMicrotask(() => {
        reopenScript();
        if (!this.repeatEdit(transaction)) showToast("This is your own script again, unchanged.");
      });
      return [];
    });
    // Code that was left out has left blank lines and its comments. Each such gap shows as one line.
    const gaps = [...doc.matchAll(/(?<=\n)(?:(?:\/\/.*)?\n)+(?=\n)/g)];
    const hidden = gaps.map(({ index, 0: gap }) =>
      Decoration.replace({}).range(index, index + gap.length),
    );
    this.open("", doc, [redirectEdits, EditorView.decorations.of(Decoration.set(hidden))]);
  }

  /** Makes an edit that was meant for another text, if the lines that it touches are the same. */
  private repeatEdit({ changes, startState, newSelection }: Transaction): boolean {
    const touched: number[] = [];
    changes.iterChangedRanges((from, to) => touched.push(from, to));
    const editStart = Math.min(...touched);
    const last = startState.doc.lineAt(Math.max(...touched));
    const { doc } = this.view.state;
    if (last.number > doc.lines) return false;
    // The other text may have more at the start of a line, so the ends are aligned.
    const start = doc.line(startState.doc.lineAt(editStart).number).from;
    const lines = doc.sliceString(start, doc.line(last.number).to).replace(/[ \t]+$/, "");
    const shift = start + lines.length - last.to;
    if (editStart + shift < start || !startState.sliceDoc(0, last.to).endsWith(lines)) return false;
    const moved: ChangeSpec[] = [];
    changes.iterChanges((from, to, _fromAfter, _toAfter, insert) =>
      moved.push({ from: from + shift, to: to + shift, insert }),
    );
    this.view.dispatch({ changes: moved });
    this.goTo(Math.max(0, newSelection.main.head + shift));
    return true;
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

  quickFixes(): Promise<QuickFix[]> {
    return quickFixes(this.engine, this.view.state.doc);
  }

  /** Goes to a mistake, and applies its quick fix. */
  fixAt(offset: number): void {
    this.goTo(offset);
    void fixNearest(this.engine, this.view, this.view.state.selection.main.head);
  }

  /** Puts the caret at an offset. It selects nothing, so that the next key deletes nothing. */
  goTo(offset: number): void {
    this.focus();
    const anchor = Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
  }

  /** Highlights the line on which a range starts, or no line if it is null. */
  highlightLine(range: TextRange | null, isError: boolean, scrolls: boolean): void {
    const from = Math.min(range?.from ?? 0, this.view.state.doc.length);
    const line = Decoration.line({ class: isError ? "failed-line" : "current-line" });
    const decorations = range ? [line.range(this.view.state.doc.lineAt(from).from)] : [];
    const scroll = range && scrolls ? [EditorView.scrollIntoView(from, { yMargin: 40 })] : [];
    this.view.dispatch({ effects: [setLineHighlight.of(Decoration.set(decorations)), ...scroll] });
  }
}
