// Starts the playground.

import { listenForCommands } from "./commands";
import { byId } from "./dom";
import { Engine } from "./engine";
import { Folder } from "./folder";
import { unpack } from "./packing";
import { showOutput } from "./panels/output";
import { showParameters } from "./panels/parameters";
import { showTimeline } from "./panels/timeline";
import { showWorking } from "./panels/working";
import { Session } from "./session";
import { Stage } from "./stage/stage";
import { Workspace } from "./workspace";

async function start(): Promise<void> {
  const code = await unpack(byId("engine").textContent);
  const module = await WebAssembly.compile(await code.arrayBuffer());
  const [runner, helper] = [new Engine(module), new Engine(module)];
  const session = new Session(runner, helper);
  const workspace = new Workspace(new Folder(), session, helper, runner);
  const { editor } = workspace;
  await workspace.start();
  listenForCommands(workspace, session, new Stage(session), helper);
  showOutput(session, editor);
  showParameters(session);
  showTimeline(session);
  showWorking(session, editor);
  session.outcome.follow((outcome) => {
    const moment = outcome?.view?.moment;
    const isAtError = Boolean(outcome?.view?.hasFailed) && moment?.bookmark === "end";
    // Someone who is typing keeps their place.
    editor.mark(moment?.place?.range ?? null, isAtError, !editor.hasFocus);
  });
}

start().catch((error: unknown) => {
  byId("editor").textContent =
    "Scan could not start. It needs Chrome or Edge 111, Firefox 113, Safari 16.4 or later. " +
    String(error);
});
