// The page's entry point: starts the engines, and connects the editor, viewer and panels.

import { setUpCommands } from "./commands";
import { decompress } from "./compression";
import { byId, isInFrame } from "./dom";
import { embedded, readEmbedded } from "./embedded";
import { Engine } from "./engine";
import { startFigurePage } from "./figure/figure-page";
import { InputBar } from "./input/input-bar";
import { setUpLayout } from "./layout";
import { readCourse } from "./lesson/catalog";
import { Checker } from "./lesson/checker";
import { showWelcome } from "./lesson/course-dialog";
import { Lessons } from "./lesson/lessons";
import { setUpLessonPane } from "./lesson/pane";
import { setUpPrinting } from "./lesson/print";
import { setUpResults } from "./lesson/results";
import { setUpWorkBar } from "./lesson/work-bar";
import { migrateFirstRelease } from "./migration";
import { setUpOutput } from "./panels/output";
import { setUpParameters } from "./panels/parameters";
import { setUpStatus } from "./panels/status";
import { setUpStorageWarnings } from "./panels/storage-warnings";
import { setUpTimeline } from "./panels/timeline";
import { WorkingPanel } from "./panels/working";
import { Session } from "./session";
import { hasFigureLink, readLink } from "./share-link";
import { FileStore } from "./storage";
import { Viewer } from "./viewer/viewer";
import { Workspace } from "./workspace";

async function startPlayground(module: WebAssembly.Module): Promise<void> {
  // The helper runs no script, so it stays responsive while a script is stuck.
  const runner = new Engine(module);
  const helper = new Engine(module);
  const background = new Engine(module);
  const session = new Session(runner, helper, background);
  const store = new FileStore();
  await store.load();
  await migrateFirstRelease(store);
  const course = await readCourse();
  const link = await readLink(helper);
  const isPlainVisit = !link && !history.state && !isInFrame;
  // The editor appears only when its script is known, so that nothing typed can be replaced.
  const workspace = new Workspace(store, session, helper, [runner, background], link);
  const { editor } = workspace;
  setUpStorageWarnings(store);
  const lessons = new Lessons(workspace, helper, course, embedded);
  const checker = new Checker(lessons, helper);
  setUpLessonPane(lessons, helper);
  setUpPrinting(lessons);
  setUpResults(lessons, checker, helper);
  setUpWorkBar(lessons, checker);
  const viewer = new Viewer(session);
  setUpCommands(lessons, viewer, helper);
  byId("viewer").after(new InputBar(session, viewer, document.body).element);
  setUpLayout();
  // Until now, a click there would have done nothing, and a typed name would have been replaced.
  byId("header").inert = false;
  setUpOutput(session, editor);
  setUpParameters(session);
  setUpTimeline(session);
  setUpStatus(session);
  new WorkingPanel(session, editor, helper);
  if (isPlainVisit && lessons.isFirstVisit) showWelcome(lessons);
  session.outcome.subscribe((outcome) => {
    const moment = outcome?.view?.moment;
    const isAtError = Boolean(outcome?.view?.hasFailed && moment?.isAtEnd);
    // The editor must not scroll while the user is typing in it.
    editor.highlightLine(moment?.location?.range ?? null, isAtError, !editor.hasFocus);
  });
}

async function start(): Promise<void> {
  const isFigure = hasFigureLink();
  document.body.dataset.mode = isFigure ? "figure" : "playground";
  // A link that differs only after its `#` does not load the page again.
  addEventListener("popstate", (event) => {
    if (!isFigure && !hasFigureLink()) return;
    event.stopImmediatePropagation();
    location.reload();
  });
  const code = await decompress(byId("engine").textContent);
  const module = await WebAssembly.compile(code);
  await readEmbedded();
  await (isFigure ? startFigurePage(module) : startPlayground(module));
}

start().catch((error: unknown) => {
  byId(hasFigureLink() ? "figure-page" : "editor").textContent =
    "Scan could not start. It needs Chrome or Edge 111, Firefox 121, Safari 16.4 or later. " +
    String(error);
});
