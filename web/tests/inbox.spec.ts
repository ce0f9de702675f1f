import { expect, test } from "@playwright/test";
import { Inbox } from "../src/inbox";

test("the inbox writes to the engine's memory only if the lengths are equal", () => {
  const inbox = new Inbox();
  const memory = new Uint8Array(6);
  expect(inbox.load(new Uint8Array([1, 2, 3]))).toBe(3);
  for (const length of [0, 2, 4]) {
    expect(() => inbox.copyTo(memory.subarray(1, 1 + length))).toThrow(`${length} bytes of 3`);
  }
  expect([...memory]).toEqual([0, 0, 0, 0, 0, 0]);
  inbox.copyTo(memory.subarray(1, 4));
  expect([...memory]).toEqual([0, 1, 2, 3, 0, 0]);
});
