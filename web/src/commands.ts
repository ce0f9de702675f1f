// What the buttons and keys do. A button names its command in `data-command`.

import { byId, copy, download, find, tell } from "./dom";
import type { Engine } from "./engine";
import { recall, remember } from "./folder";
import { linkTo } from "./packing";
import { libraryOpener } from "./panels/library";
import { referenceOpener } from "./panels/reference";
import type { Move, Questions } from "./protocol";
import type { Session } from "./session";
import { ARROWS } from "./stage/handles";
import type { Stage } from "./stage/stage";
import type { Workspace } from "./workspace";

/** As in the window. They work wherever they would not be typing. */
const KEYS: Record<string, string> = {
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
  enter: "visit",
  a: "addPoint",
  "?": "keys",
};
/** With Ctrl or Command, anywhere. */
const SHORTCUTS: Record<string, string> = { s: "save", o: "open", k: "reference", e: "swapFocus" };

export function listenForCommands(
  workspace: Workspace,
  session: Session,
  stage: Stage,
  helper: Engine,
): void {
  const picker = find("picker", HTMLInputElement);
  const savePicture = async (format: Questions["encode"][0]["format"]) => {
    const [engine, name] = [helper.another(), workspace.name.replace(/\.\w+$/, `.${format}`)];
    byId("downloads").hidden = true;
    tell(`Making ${name}…`);
    try {
      const { json: refusal, bytes } = await engine.run(session.subject, "encode", { format });
      if (refusal !== null) throw new Error(refusal);
      download(name, bytes);
      tell(`Downloaded ${name}.`);
    } catch (error) {
      tell(`There is no picture to download: ${(error as Error).message}.`);
    }
    engine.interrupt();
  };
  const setTheme = (theme: string | null) => {
    if (theme) remember("theme", (document.documentElement.dataset.theme = theme));
    stage.draw();
  };
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const frame = () => session.picture.value?.frame ?? 0;
  const commands: Record<string, () => unknown> = {
    library: libraryOpener(workspace, helper),
    reference: referenceOpener(helper),
    keys: () => find("keys", HTMLDialogElement).showModal(),
    new: () => workspace.add("untitled.scan", ""),
    open: () => picker.click(),
    save: () => download(workspace.name, workspace.editor.text),
    format: () => workspace.editor.format(),
    downloads: () => (byId("downloads").hidden = !byId("downloads").hidden),
    png: () => savePicture("png"),
    gif: () => savePicture("gif"),
    svg: () => savePicture("svg"),
    async share() {
      const link = find("link", HTMLInputElement);
      link.value = await linkTo(workspace.editor.text);
      byId("local-link").hidden = location.protocol !== "file:";
      find("sharing", HTMLDialogElement).showModal();
      link.select();
    },
    copyLink: () => copy(null, find("link", HTMLInputElement).value) && tell("Copied the link."),
    theme() {
      const now = document.documentElement.dataset.theme ?? (dark.matches ? "dark" : "light");
      setTheme(now === "dark" ? "light" : "dark");
    },
    swapFocus: () =>
      workspace.editor.hasFocus ? byId("screen").focus() : workspace.editor.focus(),
    zoomIn: () => stage.zoom(2),
    zoomOut: () => stage.zoom(0.5),
    fit: () => stage.fit(),
    grid: () => (stage.showsGrid.value = !stage.showsGrid.value),
    ideal: () => (stage.showsIdeal.value = !stage.showsIdeal.value),
    visit: () => stage.visit(),
    addPoint: () => stage.addPoint(),
    end: () => session.leaveSteps(),
    play: () => session.togglePlay(),
    previousFrame: () => session.goToFrame(frame() - 1),
    nextFrame: () => session.goToFrame(frame() + 1),
    reset: () => session.change({ kind: "reset" }),
  };
  /** Any other is a move. */
  const run = (name: string) => (commands[name] ?? (() => session.move(name as Move)))();

  // Selecting a dialog's text may end on its backdrop, which also makes a click.
  let pressed: EventTarget | null = null;
  addEventListener("pointerdown", ({ target }) => (pressed = target));
  addEventListener("click", ({ target }) => {
    const button = target instanceof Element ? target.closest("[data-command]") : null;
    const name = button?.getAttribute("data-command");
    if (name !== "downloads") byId("downloads").hidden = true;
    if (target instanceof HTMLDialogElement && target === pressed) target.close();
    if (!name) return;
    button?.closest("dialog")?.close();
    run(name);
  });
  addEventListener("keydown", (event) => {
    const [key, arrow] = [event.key.toLowerCase(), ARROWS[event.key]];
    const isShortcut = event.ctrlKey || event.metaKey;
    const name = isShortcut ? SHORTCUTS[key] : KEYS[key];
    if (key === "escape") byId("downloads").hidden = true;
    if (!name || event.defaultPrevented || event.altKey) return;
    if (document.querySelector("dialog[open]") || (!isShortcut && isForTarget(event))) return;
    event.preventDefault();
    if (arrow && event.shiftKey) stage.moveCursor(arrow);
    else run(name);
  });
  const onFiles = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Otherwise the editor would paste the file's bytes, or the browser leave the page for it.
    event.preventDefault();
    event.stopPropagation();
    if (event.type !== "drop") return;
    // It would hide what comes of them.
    document.querySelector<HTMLDialogElement>("dialog[open]")?.close();
    void workspace.takeFiles([...event.dataTransfer.files]);
  };
  for (const type of ["dragover", "drop"] as const) addEventListener(type, onFiles, true);
  picker.onchange = async () => {
    await workspace.takeFiles([...(picker.files ?? [])]);
    picker.value = "";
  };
  stage.showsGrid.follow((isOn) => (byId("grid").ariaPressed = String(isOn)));
  stage.showsIdeal.follow((isOn) => (byId("ideal").ariaPressed = String(isOn)));
  dark.onchange = () => stage.draw();
  setTheme(recall("theme"));
}

/** Whether the focused element has its own use for a key. */
function isForTarget({ target, key }: KeyboardEvent): boolean {
  const matches = (selector: string) => target instanceof Element && target.closest(selector);
  if (matches(".cm-editor, select, input[type=text]")) return true;
  if (matches("input, [tabindex]:not(canvas)") && /^(Arrow|Home|End)/.test(key)) return true;
  return matches("button, input") !== null && (key === " " || key === "Enter");
}
