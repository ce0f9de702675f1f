// The dialog that shows the examples.

import { type Example, examples } from "bundled";
import { byId, byIdAs, createElement } from "../dom";
import type { Engine } from "../engine";
import { renderInline } from "../markdown";
import type { Workspace } from "../workspace";

async function drawThumbnail(engine: Engine, text: string, image: HTMLImageElement) {
  const input = { text, overrides: [] };
  const { bytes } = await engine.query(input, { kind: "encode", state: null, format: "png" });
  image.onload = () => image.classList.toggle("small", image.naturalHeight < image.height);
  image.src = URL.createObjectURL(new Blob([bytes], { type: "image/png" }));
}

/** Sets up the dialog, and returns the function that opens it. */
export function setUpExamples(workspace: Workspace, helper: Engine): () => void {
  const dialog = byIdAs("examples-dialog", HTMLDialogElement);
  const listExamples = async () => {
    const engine = helper.fork();
    const thumbnails: Promise<void>[] = [];
    const card = ({ name, summary, text }: Example) => {
      const onclick = () => {
        dialog.close();
        workspace.editDraft({ name, text });
      };
      const image = createElement("img", { alt: "" });
      thumbnails.push(drawThumbnail(engine, text, image));
      const caption = [
        createElement("strong", {}, name),
        createElement("small", {}, ...renderInline(summary)),
      ];
      return createElement("button", { className: "card", onclick }, image, ...caption);
    };
    for (const section of new Set(examples.map((it) => it.section))) {
      const cards = examples.filter((it) => it.section === section).map(card);
      byId("examples").append(
        createElement("h3", {}, section),
        createElement("div", { className: "cards" }, ...cards),
      );
    }
    await Promise.allSettled(thumbnails);
    engine.interrupt();
  };
  return () => {
    if (!byId("examples").hasChildNodes()) void listExamples();
    dialog.showModal();
  };
}
