// Indents new lines by their brackets, and gives way to a user who types the spaces.

import { indentOnInput, indentService } from "@codemirror/language";
import { EditorState, type Extension, StateField } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/** Matches a string, a comment or a bracket. `#` before a letter or digit starts a colour. */
const TOKEN = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|#(?!\w).*|\/\*[^]*?(?:\*\/|$)|[()[\]{}]/g;

/** Returns the offsets of the brackets that are still open at the end of a text. */
function openBrackets(text: string): number[] {
  const offsets: number[] = [];
  const isInList = () => ["(", "["].includes(text.charAt(offsets.at(-1) ?? -1));
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    // No list holds a brace, so a missing or stray `)` or `]` affects only its own block.
    while ("{}".includes(token) && isInList()) offsets.pop();
    if ("([{".includes(token)) offsets.push(index);
    else if (token === "}" || (")]".includes(token) && isInList())) offsets.pop();
  }
  return offsets;
}

const indentByBrackets = indentService.of((context, offset) => {
  const before = context.state.sliceDoc(0, offset);
  const closer = /^\s*([}\])])/.exec(context.textAfterPos(offset))?.[1];
  const brackets = openBrackets(before);
  const bracket = brackets.filter((it) => closer !== "}" || before[it] === "{").at(-1);
  if (bracket === undefined) return 0;
  const outer = context.lineIndent(bracket, -1);
  if (closer) return outer;
  // The block's first line sets the indentation of the others.
  const firstIndent = /\n([ \t]*)\S/.exec(before.slice(bracket))?.[1];
  return firstIndent === undefined ? outer + context.unit : context.countColumn(firstIndent);
});

/** Whether the last thing to happen was that Enter began a new line. */
const isAfterNewLine = StateField.define({
  create: () => false,
  update: (wasAfter, { docChanged, selection, newDoc, startState }) =>
    docChanged ? newDoc.lines > startState.doc.lines : wasAfter && !selection,
});

/** Lets a space that is typed first on a new line replace its automatic indentation. */
const typedIndentation = EditorView.inputHandler.of((view, from, to, text) => {
  const line = view.state.doc.lineAt(from);
  const isIndented = /^\s+$/.test(view.state.sliceDoc(line.from, from));
  if (text !== " " || !isIndented || !view.state.field(isAfterNewLine)) return false;
  view.dispatch({
    changes: { from: line.from, to, insert: text },
    selection: { anchor: line.from + 1 },
    userEvent: "input.type",
  });
  return true;
});

export const indentation: Extension = [
  indentByBrackets,
  indentOnInput(),
  EditorState.languageData.of(() => [{ indentOnInput: /^\s*[}\])]$/ }]),
  isAfterNewLine,
  typedIndentation,
];
