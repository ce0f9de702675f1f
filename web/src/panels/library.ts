// The user's scripts and files, and the examples.

import { type Example, examples } from "bundled";
import { byId, find, make, refill } from "../dom";
import type { Engine } from "../engine";
import { inline } from "../markdown";
import type { Workspace } from "../workspace";

async function drawThumbnail(engine: Engine, text: string, image: HTMLImageElement) {
  const { bytes } = await engine.run([{ text, settings: [] }, 0], "encode", { format: "png" });
  image.onload = () => image.classList.toggle("small", image.naturalHeight < image.height);
  image.src = URL.createObjectURL(new Blob([bytes], { type: "image/png" }));
}

export function libraryOpener(workspace: Workspace, helper: Engine): () => void {
  const [dialog, { folder }] = [find("library", HTMLDialogElement), workspace];
  const item = (name: string) => {
    const open = () => {
      dialog.close();
      workspace.open(name);
    };
    const remove = () => {
      if (!confirm(`Delete ${name} from this browser?`)) return;
      workspace.remove(name);
      listOwn();
    };
    return make(
      "li",
      { ariaCurrent: String(name === workspace.name) },
      folder.scripts.has(name) ? make("button", { onclick: open }, name) : make("span", {}, name),
      make("button", { ariaLabel: `Delete ${name}`, title: "Delete", onclick: remove }, "×"),
    );
  };
  const listOwn = () => {
    refill(byId("own"), ...[...folder.scripts.keys(), ...folder.files.keys()].sort().map(item));
  };
  const listExamples = async () => {
    const [engine, thumbnails]: [Engine, Promise<void>[]] = [helper.another(), []];
    const card = ({ name, summary, text }: Example) => {
      const onclick = () => {
        dialog.close();
        workspace.add(name, text);
      };
      const image = make("img", { alt: "" });
      thumbnails.push(drawThumbnail(engine, text, image));
      const words = [make("strong", {}, name), make("small", {}, ...inline(summary))];
      return make("button", { className: "card", onclick }, image, ...words);
    };
    for (const section of new Set(examples.map((it) => it.section))) {
      const cards = examples.filter((it) => it.section === section).map(card);
      byId("examples").append(
        make("h3", {}, section),
        make("div", { className: "cards" }, ...cards),
      );
    }
    await Promise.allSettled(thumbnails);
    engine.interrupt();
  };
  return () => {
    listOwn();
    if (!byId("examples").hasChildNodes()) void listExamples();
    dialog.showModal();
  };
}
