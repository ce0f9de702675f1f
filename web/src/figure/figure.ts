// A live picture with its handles, sliders, printed lines and tables, and no source.

import { byId, createButton, createElement, setChildren, watchPresses } from "../dom";
import { InputBar } from "../input/input-bar";
import { describeOmittedPrints, errorElements } from "../panels/output";
import { showControls } from "../panels/parameters";
import { showStatus } from "../panels/status";
import { connectTimeline } from "../panels/timeline";
import type { ScriptInput } from "../protocol";
import { type Picture, type Session, isSmall } from "../session";
import { PictureView } from "../viewer/picture-view";
import { isBlank } from "../viewer/small-drawing";
import { tablesElement } from "./tables";

/** The widest canvas that is shown with a grid. */
const MAX_GRID_COLUMNS = 100;

export interface FigureOptions {
  /** The script, with the values to which Reset returns. */
  input: ScriptInput;
  /** Whether to show how the picture is drawn: its steps, ideal shapes and tables. */
  showsWorking: boolean;
}

const hasGrid = (picture: Picture) =>
  isSmall(picture) && (picture.width <= MAX_GRID_COLUMNS || picture.smallDrawing !== null);

function createPicture(session: Session, { showsWorking }: FigureOptions) {
  const canvas = createElement("canvas", { role: "img", ariaLabel: "The picture" });
  const handles = createElement("div");
  const note = createElement("p", { className: "note" });
  const box = createElement("div", { className: "picture" }, canvas, handles, note);
  const view = new PictureView(session, canvas, handles, note);
  showStatus(session, box);
  canvas.ondblclick = (event) => view.addPointAt(view.screenPointOf(event));
  let isFirst = true;
  session.picture.subscribe((picture) => {
    if (!picture) return;
    if (isFirst) {
      view.showsGrid.value = hasGrid(picture);
      view.showsIdeal.value = hasGrid(picture) && showsWorking;
    }
    isFirst = false;
    box.style.setProperty("--aspect-ratio", String(picture.width / picture.height));
    box.style.setProperty("--margin", `${view.margin}px`);
  });
  for (const signal of [session.picture, session.controls]) {
    signal.subscribe(() => view.fitHandles());
  }
  return { box, view };
}

function timelineElement(session: Session, { showsWorking }: FigureOptions): HTMLElement {
  const onclick = () => session.togglePlay();
  const icon = byId("play").firstElementChild?.cloneNode(true) ?? null;
  const play = createElement("button", { className: "icon play", onclick }, icon);
  const slider = createElement("input", { type: "range", min: "0", ariaLabel: "Timeline" });
  const progress = createElement("small");
  const row = createElement("div", { className: "figure-timeline" }, play, slider, progress);
  connectTimeline(session, play, slider, progress);
  session.picture.subscribe((picture) => {
    row.hidden = !picture || (picture.frameCount === null && !showsWorking);
  });
  return row;
}

function buttonsElement(session: Session, view: PictureView, options: FigureOptions): HTMLElement {
  const { text, overrides } = options.input;
  const ideal = createButton("Ideal", () => (view.showsIdeal.value = !view.showsIdeal.value));
  const add = createButton("Add a point", () => view.addPointAt(view.middle));
  const reset = createButton("Reset", () => {
    session.edit(text, overrides);
    if (session.picture.value?.frameCount === null) session.send("wholePicture");
  });
  ideal.title = "The ideal shapes";
  ideal.hidden = !options.showsWorking;
  view.showsIdeal.subscribe((isOn) => (ideal.ariaPressed = String(isOn)));
  session.controls.subscribe((controls) => {
    add.hidden = !controls?.hasList;
    reset.hidden = !controls?.parameters.length;
  });
  return createElement("div", { role: "group" }, ideal, add, reset);
}

/** Returns the errors and the printed lines. */
function outputElement(session: Session): HTMLElement {
  const problems = createElement("ul", { className: "problems" });
  const omission = createElement("p", { className: "note" });
  const prints = createElement("pre", { className: "prints" });
  const output = createElement("div", { className: "figure-output" }, problems, omission, prints);
  session.outcome.subscribe((outcome) => {
    const errors = errorElements(outcome?.problems ?? []);
    const { prints: lines = [], omittedPrints = 0 } = outcome ?? {};
    setChildren(problems, ...errors);
    omission.textContent = describeOmittedPrints(lines, omittedPrints);
    prints.textContent = lines.join("\n");
    output.hidden = errors.length + lines.length === 0;
  });
  return output;
}

/** Returns the figure of a session. The caller opens `options.input` in that session. */
export function createFigure(session: Session, options: FigureOptions): HTMLElement {
  const { box, view } = createPicture(session, options);
  const toolbar = createElement(
    "div",
    { className: "toolbar" },
    timelineElement(session, options),
    buttonsElement(session, view, options),
  );
  const controls = createElement("div", { className: "controls" });
  showControls(session, controls);
  const stage = createElement("div", { className: "figure-stage" }, box, toolbar);
  const panels = createElement(
    "div",
    { className: "figure-panels" },
    controls,
    outputElement(session),
    options.showsWorking && tablesElement(session),
  );
  const figure = createElement("figure", { className: "figure" }, stage, panels);
  stage.append(new InputBar(session, view, figure).element);

  // A script that has drawn nothing so far may only print, or only define functions.
  let hasDrawn = false;
  const updateStage = () => {
    const picture = session.picture.value;
    hasDrawn ||= picture !== null && (picture.frameCount !== null || !isBlank(picture.pixels));
    const hasHandles = picture !== null && Boolean(session.controls.value?.handles.length);
    const hasRun = picture !== null || session.outcome.value?.view === null;
    const isEmpty = hasRun && !hasDrawn && !hasHandles;
    if (stage.hidden === isEmpty) return;
    stage.hidden = isEmpty;
    view.draw();
  };
  for (const signal of [session.outcome, session.picture, session.controls]) {
    signal.subscribe(updateStage);
  }
  // If the figure shrank at the end of a page, the page would scroll under the pointer.
  watchPresses(figure, (isPressed) => {
    figure.style.minHeight = isPressed ? `${figure.offsetHeight}px` : "";
  });
  new IntersectionObserver((entries) => {
    for (const { isIntersecting } of entries) session.isOnScreen = isIntersecting;
  }).observe(figure);
  return figure;
}
