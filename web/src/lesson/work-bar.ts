// The bar above the editor during a lesson: Check, the score, and the way back to the answer.

import { byId, createElement, setChildren } from "../dom";
import { describeScore, totalMarksOf } from "./catalog";
import type { Checker } from "./checker";
import type { Lessons } from "./lessons";

export function setUpWorkBar(lessons: Lessons, checker: Checker): void {
  const { workspace, current } = lessons;
  const hasExercise = () => Boolean(current.value?.view.parts.length);
  const describeWork = () => {
    if (checker.engine.value) return "Checking…";
    if (Array.isArray(checker.result.value?.grade)) return "Not marked";
    const score = checker.lastScores.value?.total;
    if (!current.value || score === undefined) return hasExercise() ? "Your answer" : "Your script";
    return `Score: ${describeScore(score, totalMarksOf(current.value))}`;
  };
  const update = () => {
    const failingCase = workspace.failingCase.value;
    const isOtherScript =
      current.value !== null && workspace.script !== lessons.answerTo(current.value);
    const isAway = failingCase !== null || isOtherScript;
    const isBusy = checker.engine.value !== null;
    byId("check").hidden = (isAway && !isBusy) || !hasExercise();
    byId("check").textContent = isBusy ? "Stop" : "Check";
    byId("back-to-answer").hidden = !isAway || isBusy;
    byId("use-as-answer").hidden = !isOtherScript || !hasExercise();
    byId("work-bar").classList.toggle("away", isAway);
    const status = isAway && !isBusy ? (failingCase ?? "") : describeWork();
    const isStale = checker.isStale.value && !isAway && !isBusy;
    const tag = isStale && createElement("span", { className: "tag" }, "Out of date");
    setChildren(byId("work-status"), status, " ", tag);
    byId("work-status").title = status;
  };
  const { result, lastScores, isStale, engine } = checker;
  const { openScript, failingCase } = workspace;
  for (const it of [current, result, lastScores, isStale, engine, openScript, failingCase])
    it.subscribe(update);

  byId("check").onclick = ({ detail }) => {
    // The second click of a double click must not stop the check that the first began.
    if (!engine.value) void checker.check();
    else if (detail < 2) checker.stop();
  };
  byId("back-to-answer").onclick = () => {
    const lesson = current.value;
    const answer = lesson && lessons.answerTo(lesson);
    if (answer) workspace.open(answer.id);
    else if (lesson) lessons.open(lesson);
    workspace.editor.focus();
  };
  byId("use-as-answer").onclick = () => current.value && lessons.adoptOpenScript(current.value);
  const onKey = (event: KeyboardEvent) => {
    const isCheckKey = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (!isCheckKey || !hasExercise() || document.querySelector("dialog[open]")) return;
    // Otherwise the editor would add a line.
    event.preventDefault();
    event.stopPropagation();
    void checker.check();
  };
  addEventListener("keydown", onKey, true);
}
