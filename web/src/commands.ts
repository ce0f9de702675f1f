// Binds buttons, keys and dropped files to commands. A button names its command in `data-command`.

import { byId, byIdAs } from "./dom";
import type { Engine } from "./engine";
import { importFiles } from "./import-files";
import { setUpCourseDialog } from "./lesson/course-dialog";
import type { Lessons } from "./lesson/lessons";
import { setUpExamples } from "./panels/examples";
import { setUpFileBrowser } from "./panels/file-browser";
import { setUpPictureDownload } from "./panels/picture-download";
import { setUpReference } from "./panels/reference";
import { showShareDialog } from "./panels/share";
import type { Move } from "./protocol";
import { loadPreference, savePreference } from "./storage";
import { ARROW_DIRECTIONS } from "./viewer/handles";
import type { Viewer } from "./viewer/viewer";

/** The command of each key, as in `scan watch`. They apply unless the user is typing text. */
const PLAIN_KEYS: Record<string, string> = {
  "+": "zoomIn",
  "=": "zoomIn",
  "-": "zoomOut",
  "0": "fit",
  g: "grid",
  i: "ideal",
  home: "start",
  end: "end",
  escape: "end",
  arrowright: "nextStep",
  arrowleft: "previousStep",
  arrowdown: "nextShape",
  arrowup: "previousShape",
  n: "nextLine",
  b: "previousLine",
  m: "nextLineOverCalls",
  v: "previousLineOverCalls",
  u: "outOfCall",
  " ": "play",
  ",": "previousFrame",
  ".": "nextFrame",
  r: "reset",
  enter: "goToPixel",
  a: "addPoint",
  "?": "shortcuts",
};
/** The command of each key with Ctrl or Command. They also apply in the editor. */
const CONTROL_KEYS: Record<string, string> = {
  s: "save",
  o: "open",
  k: "reference",
  e: "swapFocus",
};

export function setUpCommands(lessons: Lessons, viewer: Viewer, helper: Engine): void {
  const { workspace } = lessons;
  const { session } = workspace;
  const fileInput = byIdAs("file-input", HTMLInputElement);
  const openPictureDownload = setUpPictureDownload(session, helper);
  const setTheme = (theme: string | null) => {
    if (theme) {
      document.documentElement.dataset.theme = theme;
      savePreference("theme", theme);
    }
    viewer.draw();
  };
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const commands: Record<string, () => unknown> = {
    files: setUpFileBrowser(lessons),
    course: setUpCourseDialog(lessons),
    examples: setUpExamples(workspace, helper),
    reference: setUpReference(helper),
    shortcuts: () => byIdAs("shortcuts-dialog", HTMLDialogElement).showModal(),
    new: () => workspace.openNew(),
    open: () => fileInput.click(),
    save: () => lessons.save(workspace.script),
    writeValues: () => workspace.writeValues(),
    format: () => workspace.editor.format(),
    download: () => openPictureDownload(workspace.name),
    share: () => showShareDialog(lessons),
    theme() {
      const now =
        document.documentElement.dataset.theme ?? (prefersDark.matches ? "dark" : "light");
      setTheme(now === "dark" ? "light" : "dark");
    },
    swapFocus: () =>
      workspace.editor.hasFocus ? byId("canvas").focus() : workspace.editor.focus(),
    zoomIn: () => viewer.zoom(2),
    zoomOut: () => viewer.zoom(0.5),
    fit: () => viewer.fit(),
    grid: () => (viewer.showsGrid.value = !viewer.showsGrid.value),
    ideal: () => (viewer.showsIdeal.value = !viewer.showsIdeal.value),
    goToPixel: () => viewer.goToPixel(),
    addPoint: () => viewer.addPoint(),
    end: () => session.send("wholePicture"),
    play: () => session.togglePlay(),
    previousFrame: () => session.send({ skipFrames: -1 }),
    nextFrame: () => session.send({ skipFrames: 1 }),
    reset: () => session.change({ kind: "reset" }),
  };
  /** Runs a command. A name that is not in `commands` is a move of the debugger. */
  const run = (name: string) => {
    // A key does not leave the name field, so the field has not yet reported its change.
    workspace.applyTypedName();
    (commands[name] ?? (() => session.move(name as Move)))();
  };

  // Selecting a dialog's text may end on its backdrop, which also makes a click.
  let pressed: EventTarget | null = null;
  addEventListener("pointerdown", ({ target }) => (pressed = target));
  addEventListener("click", ({ target }) => {
    const button = target instanceof Element ? target.closest("[data-command]") : null;
    const name = button?.getAttribute("data-command");
    if (target instanceof HTMLDialogElement && target === pressed) target.close();
    if (!name) return;
    button?.closest("dialog")?.close();
    run(name);
  });
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const arrow = ARROW_DIRECTIONS[event.key];
    const hasControl = event.ctrlKey || event.metaKey;
    const name = hasControl ? CONTROL_KEYS[key] : PLAIN_KEYS[key];
    if (!name || event.defaultPrevented || event.altKey) return;
    if (document.querySelector("dialog[open]") || (!hasControl && targetUsesKey(event))) return;
    event.preventDefault();
    if (arrow && event.shiftKey) viewer.moveCursor(arrow);
    else run(name);
  });
  const onFiles = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Otherwise the editor would paste the file's bytes, or the browser leave the page for it.
    event.preventDefault();
    event.stopPropagation();
    if (event.type !== "drop") return;
    // An open dialog would hide the result of the drop.
    document.querySelector<HTMLDialogElement>("dialog[open]")?.close();
    void importFiles([...event.dataTransfer.files], lessons, helper);
  };
  for (const type of ["dragover", "drop"] as const) addEventListener(type, onFiles, true);
  fileInput.onchange = async () => {
    await importFiles([...(fileInput.files ?? [])], lessons, helper);
    fileInput.value = "";
  };
  viewer.showsGrid.subscribe((isOn) => (byId("grid").ariaPressed = String(isOn)));
  viewer.showsIdeal.subscribe((isOn) => (byId("ideal").ariaPressed = String(isOn)));
  prefersDark.onchange = () => viewer.draw();
  setTheme(loadPreference("theme"));
}

/** Returns whether the focused element has its own use for a key. */
function targetUsesKey({ target, key }: KeyboardEvent): boolean {
  const matches = (selector: string) => target instanceof Element && target.closest(selector);
  if (matches(".cm-editor, #lesson, select, input[type=text]")) return true;
  if (matches("input, [tabindex]:not(canvas)") && /^(Arrow|Home|End)/.test(key)) return true;
  return matches("button, input") !== null && (key === " " || key === "Enter");
}
