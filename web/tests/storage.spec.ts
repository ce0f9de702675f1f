// Keeping the user's files: in one tab, in several, and when storage fails.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { Playground, ROOT, fillStorage, shareLink, test } from "./playground";

test("the user's script survives a reload, and opening an example or a link", async ({ app }) => {
  await app.open();
  await app.paste('print "mine"');
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText("mine");
  await app.openExample("tour.scan");
  await expect(app.find("#name")).toHaveValue("tour-2.scan");
  await app.page.goto(shareLink('print "theirs"'));
  await expect(app.find("#prints")).toHaveText("theirs");
  await app.paste('print "changed"');
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText("changed");
  await app.expectFiles(["shared.scan", "tour.scan"]);
  await app.inFiles("tour.scan");
  await expect(app.find("#prints")).toHaveText("mine");
});

test("an example from disk, a renamed example and an empty script are all kept", async ({
  app,
}) => {
  await app.open();
  await app.rename("mine");
  await app.drop("hilbert-curve.scan", readFileSync(`${ROOT}/examples/labs/hilbert-curve.scan`));
  await expect(app.find("#name")).toHaveValue("hilbert-curve.scan");
  await app.inFiles("New script");
  await app.rename("empty");
  await app.inFiles("New script");
  await app.page.reload();
  await app.paste('use "hilbert-curve.scan"\nprint 1');
  await expect(app.find("#output")).toHaveText("1");
  await app.expectFiles(["empty.scan", "hilbert-curve.scan", "mine.scan", "untitled.scan"]);
});

test("the editor has the focus after New, picking a file or picking an example", async ({
  app,
}) => {
  await app.open(shareLink("print 1"));
  for (const choose of [
    () => app.inFiles("New script"),
    () => app.inFiles("shared.scan"),
    () => app.openExample("tour.scan"),
  ]) {
    await choose();
    await expect(app.find(".cm-content")).toBeFocused();
  }
});

test("a deleted script can be restored after a reload, until it is erased", async ({ app }) => {
  await app.open(shareLink("print 1"));
  await app.inFiles("Delete shared.scan");
  await app.page.reload();
  await app.expectFiles([], ["shared.scan"]);
  await app.inFiles("Restore shared.scan", "shared.scan");
  await expect(app.find("#prints")).toHaveText("1");
  app.page.once("dialog", (dialog) => void dialog.accept());
  await app.inFiles("Delete shared.scan", "Erase for ever");
  await app.page.reload();
  await app.expectFiles([]);
});

test("Ctrl+S saves under a name that is still being typed", async ({ app }) => {
  await app.open();
  await app.find("#name").fill("lab: 3");
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.press("Control+s")]);
  expect(download.suggestedFilename()).toBe("lab 3.scan");
});

test("a script's edits, new name and deletion appear in another tab", async ({ app, context }) => {
  await app.open(shareLink("print 1"));
  const other = new Playground(await context.newPage());
  await other.open();
  await other.paste("print 12");
  await expect(app.find("#prints")).toHaveText("12");
  await other.rename("lab");
  await expect(app.find("#name")).toHaveValue("lab.scan");
  await other.inFiles("Delete lab.scan");
  await expect(app.find("#notices")).toContainText("lab.scan has been deleted");
  await app.paste("print 13");
  await other.expectFiles(["lab.scan"]);
  await expect(app.find("#notices")).toHaveText("");
});

test("two tabs that edit one script at the same time keep both texts", async ({ app, context }) => {
  await app.open(shareLink("print 0"));
  const other = new Playground(await context.newPage());
  await other.open();
  // This tab's write stays in its own cache for now, and then loses to the other tab's.
  await app.page.evaluate(() => (Storage.prototype.setItem = () => undefined));
  await app.paste("print 1");
  await other.paste("print 2");
  await expect(app.find("#notices")).toContainText("Yours is now shared-2.scan");
  expect([await app.text(), await other.text()]).toEqual(["print 1", "print 2"]);
});

test("a script can use a file that another tab has just saved", async ({ app, context }) => {
  await app.open();
  const other = new Playground(await context.newPage());
  await other.open(shareLink("def twice(n) { return 2 * n }"));
  await app.paste('use "shared.scan"\nprint twice(4)');
  await expect(app.find("#output")).toHaveText("8");
});

test("a script that is too large to store is named, and can be saved from another", async ({
  app,
}) => {
  await app.open();
  const buffer = Buffer.from(`// ${"x".repeat(97)}\n`.repeat(60_000));
  await app.find("#file-input").setInputFiles({ name: "big.scan", mimeType: "text/plain", buffer });
  await expect(app.find("#name")).toHaveValue("big.scan");
  await app.inFiles("New script");
  await expect(app.find("#storage-warning")).toContainText("not keeping big.scan");
  expect(readFileSync(await app.download("Save big.scan")).equals(buffer)).toBe(true);
});

test("a storage failure shows a warning, and Save still works", async ({ app }) => {
  await app.open();
  await app.page.evaluate(fillStorage);
  await app.paste("print 3");
  await expect(app.find("#storage-warning")).toBeVisible();
  expect(readFileSync(await app.download("Save$"), "utf8")).toBe("print 3");
});

test("a parameter's value survives a reload and another script", async ({ app }) => {
  await app.open(shareLink("param a = (1, 2)\nprint a"));
  await app.find(".handle").press("ArrowRight");
  await expect(app.find("#prints")).toHaveText("(2, 2)");
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText("(2, 2)");
  await app.inFiles("New script");
  await app.inFiles("shared.scan");
  await expect(app.find("#prints")).toHaveText("(2, 2)");
});

test("values are written into the script by one edit, which Save also offers", async ({ app }) => {
  await app.open(shareLink("param a = (1, 2) // start\nprint a"));
  await app.find(".handle").press("ArrowRight");
  await app.button("Write into script").click();
  await expect.poll(() => app.text()).toBe("param a = (2, 2) // start\nprint a");
  await expect(app.button("Write into script")).toBeDisabled();
  await app.press("ControlOrMeta+z");
  await expect(app.find("#prints")).toHaveText("(1, 2)");
  await app.find(".handle").press("ArrowDown");
  await expect(app.find("#prints")).toHaveText("(1, 3)");
  await app.download("Save");
  const saved = await app.download("Write them into the script and save");
  expect(readFileSync(saved, "utf8")).toBe("param a = (1, 3) // start\nprint a");
});

test("Save in Files also says that a file lacks its parameters' values", async ({ app }) => {
  await app.open(shareLink("param a = (1, 2)\nprint a"));
  await app.find(".handle").press("ArrowRight");
  await expect(app.find("#prints")).toHaveText("(2, 2)");
  await app.inFiles("New script");
  await app.download("Files", "Save shared.scan");
  const saved = await app.download("Write them into the script and save");
  expect(readFileSync(saved, "utf8")).toBe("param a = (2, 2)\nprint a");
});

test("a double click deletes one file, and the focus stays in the list", async ({ app }) => {
  await app.open(shareLink("print 1"));
  await app.inFiles("New script");
  await app.button("Files").click();
  await app.button("Delete shared.scan").dblclick();
  await expect(app.button("untitled.scan")).toBeVisible();
  await app.button("Restore shared.scan").press("Enter");
  await expect(app.button("Delete shared.scan")).toBeVisible();
  await expect(app.find("#files :focus")).toHaveCount(1);
});

test("erasing spares a file that another tab restores during the question", async ({ app }) => {
  await app.open(shareLink("print 1"));
  await app.inFiles("Delete shared.scan");
  // A page gets no events while it asks, and none for its own writes.
  await app.page.evaluate(() => {
    window.confirm = () => {
      const key = Object.keys(localStorage).find((it) => it.startsWith("scan:file:")) ?? "";
      const file = JSON.parse(localStorage.getItem(key) ?? "") as { version: object };
      const version = { ...file.version, otherTab: 1 };
      localStorage.setItem(key, JSON.stringify({ ...file, version, isDeleted: false }));
      return true;
    };
  });
  await app.inFiles("Erase for ever");
  await app.page.reload();
  await app.button("Files").click();
  expect(await app.find("#user-files").innerText()).toContain("shared.scan");
});

test("an edit can be undone after a look at another script", async ({ app }) => {
  await app.open(shareLink("print 1"));
  await app.paste("print 2");
  await app.inFiles("New script");
  await app.press("ControlOrMeta+z");
  expect(await app.find(".cm-placeholder").count()).toBe(1);
  await app.inFiles("shared.scan");
  await app.press("ControlOrMeta+z");
  expect(await app.text()).toBe("print 1");
});
