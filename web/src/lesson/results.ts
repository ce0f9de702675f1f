// The lesson pane's second page: the verdict on each part, and the solution.

import { type Child, byId, createButton, createElement, setChildren, showToast } from "../dom";
import type { Engine } from "../engine";
import { codeElement } from "../figure/listing";
import { renderInline } from "../markdown";
import type { Grade, PartResult } from "../protocol";
import { type Lesson, describeScore, formatScore, solutionOf, starterOf } from "./catalog";
import type { Checker, Result } from "./checker";
import type { Lessons } from "./lessons";
import { Progress } from "./progress";

/** The height of the headings in a verdict's panels. They are unreadable at the pane's size. */
const PANEL_HEADING_HEIGHT = 24;

const paragraph = (className: string, text: string) =>
  createElement("p", { className }, ...renderInline(text));

function panelsElement(png: number[]): HTMLElement {
  const canvas = createElement("canvas", {
    role: "img",
    ariaLabel: "The expected pixels, the difference, and your pixels",
    title: "Click to change the size",
    onclick: () => figure.classList.toggle("enlarged"),
  });
  // A PNG file gives its size here, so the room is taken before the picture is decoded.
  const bytes = new Uint8Array(png);
  canvas.width = new DataView(bytes.buffer).getUint32(16);
  canvas.height = new DataView(bytes.buffer).getUint32(20) - PANEL_HEADING_HEIGHT;
  const image = createElement("img", { src: URL.createObjectURL(new Blob([bytes])) });
  image.onload = () => {
    canvas.getContext("2d")?.drawImage(image, 0, -PANEL_HEADING_HEIGHT);
    URL.revokeObjectURL(image.src);
  };
  const headings = ["Expected", "Difference", "Yours"].map((it) => createElement("span", {}, it));
  const caption = createElement("figcaption", {}, ...headings);
  const figure = createElement("figure", {}, createElement("div", {}, caption, canvas));
  return figure;
}

function failureElements(part: PartResult, debug: (title: string) => void): Child[] {
  const { cases, casesPassed, reason, hint, failedCase, panels } = part;
  const [headline = "", ...details] = reason;
  const title = failedCase ? `Only the code for ${failedCase}` : "The picture as it is marked";
  return [
    cases > 1 && paragraph("hint", `${casesPassed} of ${cases} cases pass.`),
    paragraph(
      "headline",
      headline.replace(/^it /, "Your script ").replace(/^its /, "Your script’s "),
    ),
    hint !== null && paragraph("hint", hint),
    panels && panelsElement(panels),
    (failedCase ?? panels) && createButton("Debug this case", () => debug(title), "fix debug"),
    ...details.map((line) => paragraph("detail", line)),
  ];
}

function partElements(lesson: Lesson, grade: Grade | undefined, checker: Checker): HTMLElement[] {
  const { last, best } = new Progress(lesson.id).get("scores") ?? {};
  const firstFailure = grade?.parts.find((part) => part.casesPassed < part.cases);
  return lesson.view.parts.map(({ name, marks }, index) => {
    const part = grade?.parts[index];
    const score = part?.score ?? last?.parts[index];
    const bestScore = best?.parts[index] ?? 0;
    const scoreText = score === undefined ? `– of ${marks}` : describeScore(score, marks);
    const heading = [
      createElement("strong", {}, name),
      bestScore > (score ?? 0) && createElement("small", {}, `best ${formatScore(bestScore)}`),
      createElement("span", {}, scoreText),
    ];
    if (!part || part.casesPassed === part.cases) {
      const row = createElement("p", { className: "part-heading" }, ...heading);
      return createElement("div", { className: part ? "part passed" : "part" }, row);
    }
    return createElement(
      "details",
      { className: "part failed", open: part === firstFailure },
      createElement("summary", { className: "part-heading" }, ...heading),
      ...failureElements(part, (title) => void checker.debug(index, title)),
    );
  });
}

/** Returns what the student must know so that the saved file gets the same marks. */
function remarks({ answer }: Result, lessons: Lessons): Child[] {
  const used = lessons.workspace.store.scriptsUsedBy(answer).map(({ name }) => name);
  const ignoresValues = "The check ignores the values that you dragged, as the saved file does.";
  return [
    used.length > 0 && paragraph("note", `Hand in ${used.join(", ")} too, with ${answer.name}.`),
    answer.overrides.length > 0 && paragraph("note", ignoresValues),
  ];
}

function summarize(checker: Checker): string {
  const grade = checker.result.value?.grade;
  if (checker.engine.value) return "Checking…";
  if (checker.isStale.value) return "Out of date: your script has changed.";
  if (Array.isArray(grade)) return "Not marked";
  if (!grade) {
    return checker.lastScores.value
      ? "The scores of your last check"
      : "Press Check to mark your script.";
  }
  const score = describeScore(grade.score, grade.outOf);
  return grade.parts.every((it) => it.casesPassed === it.cases)
    ? `${score}. Every part passes.`
    : `Score: ${score}`;
}

function setSolutionShown(isShown: boolean, lessons: Lessons, helper: Engine): void {
  const text = lessons.current.value ? solutionOf(lessons.current.value) : undefined;
  byId("show-solution").ariaExpanded = String(isShown);
  byId("show-solution").textContent = `${isShown ? "Hide" : "Show"} the solution`;
  setChildren(byId("solution"));
  if (!isShown || text === undefined) return;
  const run = () => lessons.workspace.editDraft({ name: "solution.scan", text });
  const open = createButton("Run it, beside my script", run, "link");
  setChildren(byId("solution"), codeElement(text, helper), open);
  byId("solution").scrollIntoView({ block: "nearest" });
}

export function setUpResults(lessons: Lessons, checker: Checker, helper: Engine): void {
  const { workspace, current } = lessons;
  const showState = () => {
    const isStale = checker.isStale.value;
    byId("results-summary").textContent = current.value && summarize(checker);
    byId("slow-check").hidden = checker.engine.value === null;
    byId("results").classList.toggle("outdated", isStale || checker.engine.value !== null);
    for (const button of document.querySelectorAll<HTMLButtonElement>("#parts .debug")) {
      button.disabled = isStale;
    }
  };
  const showParts = () => {
    const [lesson, result] = [current.value, checker.result.value];
    if (!lesson) return;
    const grade = result?.grade;
    if (Array.isArray(grade)) {
      setChildren(byId("parts"), ...grade.map((line) => paragraph("headline", line)));
    } else {
      const notes = result ? remarks(result, lessons) : [];
      setChildren(byId("parts"), ...notes, ...partElements(lesson, grade, checker));
    }
    const wasChecked = new Progress(lesson.id).get("scores") !== undefined;
    byId("show-solution").hidden = !wasChecked || solutionOf(lesson) === undefined;
    const hasPassed = byId("parts").querySelectorAll(".passed").length === lesson.view.parts.length;
    byId("results").querySelector(".next-lesson")?.classList.toggle("primary", hasPassed);
    byId("results").scrollTop = 0;
    showState();
  };
  for (const signal of [current, checker.result, checker.lastScores]) signal.subscribe(showParts);
  for (const signal of [checker.isStale, checker.engine]) signal.subscribe(showState);
  current.subscribe(() => setSolutionShown(false, lessons, helper));

  byId("show-solution").onclick = () =>
    setSolutionShown(byId("show-solution").ariaExpanded !== "true", lessons, helper);
  byId("save-answer").onclick = () => {
    const answer = current.value && lessons.answerTo(current.value);
    if (answer) lessons.save(answer);
    else showToast("Your answer has been deleted. You can restore it in Files.");
  };
  byId("start-afresh").onclick = () => {
    if (!current.value) return;
    lessons.replaceAnswer(current.value, starterOf(current.value));
    checker.clear();
    workspace.editor.focus();
  };
}
