// The page of a `#figure=` link: one figure that fills its frame, and uses no storage.

import { byId, setChildren } from "../dom";
import { builtInFiles } from "../embedded";
import { Engine } from "../engine";
import { Session } from "../session";
import { readFigureLink } from "../share-link";
import { createFigure } from "./figure";

export async function startFigurePage(module: WebAssembly.Module): Promise<void> {
  const helper = new Engine(module, builtInFiles());
  const input = await readFigureLink(helper).catch((error: Error) => error);
  if (input instanceof Error) {
    byId("figure-page").textContent = `This figure cannot be shown: ${input.message}.`;
    return;
  }
  const session = new Session(helper.fork(), helper);
  setChildren(byId("figure-page"), createFigure(session, { input, showsWorking: true }));
  session.open(input);
}
