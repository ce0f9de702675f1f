// Brings in the files that the user opens or drops. None replaces a file unless the user says so.

import { MAX_SCRIPT_BYTES } from "./compression";
import { showToast } from "./dom";
import type { Engine } from "./engine";
import { FONT, PICTURE, TEXT, checkAsset, cleanName, decodeText, usageOf } from "./file-formats";
import { showNotice } from "./panels/notices";
import { type UserFile, newScript } from "./storage";
import type { Workspace } from "./workspace";

/** Stores files, and opens the first script that neither the open script nor a new one reads. */
export async function importFiles(files: File[], workspace: Workspace, helper: Engine) {
  const { store, script: scriptBefore } = workspace;

  const storeFile = async (file: File, name: string): Promise<UserFile> => {
    const isAsset = FONT.test(name) || PICTURE.test(name);
    if (file.size > MAX_SCRIPT_BYTES) throw new Error("it is over the limit of 64 MiB");
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (isAsset) await checkAsset(name, bytes, helper);
    else if (!TEXT.test(name) && !workspace.reads(name)) {
      await checkAsset(name, bytes, helper).catch(() => {
        throw new Error("Scan reads plain text, fonts, and PNG, GIF, BMP, TGA or Netpbm pictures");
      });
    }
    const contents = TEXT.test(name) ? await decodeText(bytes, helper) : bytes;
    const namesake = store.named(name);
    if (namesake && store.holds(namesake.id, contents)) return namesake;
    if (typeof contents !== "string") return store.addAsset(name, contents);
    return store.put(newScript({ name, text: contents, overrides: [] }));
  };

  const imports: { name: string; file: UserFile }[] = [];
  const refusals: string[] = [];
  for (const file of files) {
    const name = cleanName(file.name) ?? `untitled${file.name}`;
    try {
      imports.push({ name, file: await storeFile(file, name) });
    } catch (error) {
      refusals.push(`${name} was not opened: ${(error as Error).message}.`);
    }
  }
  const isDependency = (name: string) =>
    (name !== workspace.name && workspace.reads(name)) ||
    imports.some(({ file }) => file.kind === "script" && file.text.includes(`"${name}"`));
  const main = imports.find(({ name, file }) => file.kind === "script" && !isDependency(name));
  if (main) workspace.openUnlessEdited(main.file.id, scriptBefore);

  const usages = imports.filter((it) => it !== main).map(({ file }) => usageOf(file.name));
  if (usages.length > 0) showToast(`Added. In a script, write ${usages.join(" or ")}.`);
  for (const refusal of refusals) showNotice(refusal);
  for (const { name, file } of imports) {
    const namesake = store.named(name);
    if (!namesake || namesake.id === file.id) continue;
    showNotice(`You already have a different ${name}, so the new one is ${file.name}.`, {
      label: `Replace ${name}`,
      run: () => replaceFile(namesake, file, workspace),
    });
  }
}

/** Deletes a file and gives its name to another, and offers to undo that. */
function replaceFile(old: UserFile, replacement: UserFile, workspace: Workspace): void {
  const { store } = workspace;
  if (workspace.script.id === old.id) workspace.open(replacement.id);
  store.update(old.id, { isDeleted: true });
  store.update(replacement.id, { name: old.name });
  showNotice(`The old ${old.name} is now among the deleted files.`, {
    label: "Undo",
    run() {
      store.update(replacement.id, { name: replacement.name });
      store.update(old.id, { isDeleted: false });
    },
  });
}
