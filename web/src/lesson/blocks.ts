// Shows a lesson's blocks of Scan, each as its role asks.

import { createButton } from "../dom";
import type { Engine } from "../engine";
import { EnginePool } from "../figure/engine-pool";
import { createFigure } from "../figure/figure";
import { codeElement } from "../figure/listing";
import { Session } from "../session";
import type { Workspace } from "../workspace";
import type { Lesson } from "./catalog";
import { waitBeforePrinting } from "./print";
import { Progress } from "./progress";
import { QuestionWidget } from "./question";

/** Fills the places that a lesson's HTML has for its blocks. They work until `signal` is aborted. */
export function showBlocks(
  lesson: Lesson,
  workspace: Workspace,
  helper: Engine,
  signal: AbortSignal,
): void {
  const pool = new EnginePool(helper, signal);
  const addFigure = (host: HTMLElement, text: string, showsWorking: boolean) => {
    const session = new Session(pool.createRunner(), helper);
    const input = { text, overrides: [] };
    host.append(createFigure(session, { input, showsWorking }));
    session.open(input);
    const hasRun = new Promise<void>((resolve) => {
      session.outcome.subscribe((outcome) => outcome && resolve());
      session.activity.subscribe((activity) => activity === "stopped" && resolve());
    });
    waitBeforePrinting(() => hasRun, signal);
    signal.addEventListener("abort", () => session.stop());
  };
  for (const host of document.querySelectorAll<HTMLElement>("#lesson-text [data-block]")) {
    const block = lesson.view.blocks[Number(host.dataset.block)];
    if (!block) continue;
    const { role, text, line } = block;
    // Where the source is not shown, an error names the line of the lesson.
    const script = "\n".repeat(line - 1) + text;
    if (role === "figure") {
      addFigure(host, script, true);
    } else if (role === "question") {
      const answers = new Progress(lesson.id).answersTo(text, signal);
      new QuestionWidget(host, script, pool.createRunner(), answers, signal);
    } else if (role === "listing") {
      const open = () => workspace.editDraft({ name: "listing.scan", text });
      host.classList.add("listing");
      host.append(codeElement(text, helper), createButton("Open in the editor", open, "link"));
      addFigure(host, text, false);
    } else {
      host.append(codeElement(text, helper));
    }
  }
}
