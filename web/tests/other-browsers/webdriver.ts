// A small WebDriver client for the installed Firefox and WebKitGTK, which Playwright cannot drive.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";

/** The HTTP path of each command that is used, by its name in Firefox's Marionette protocol. */
const PATHS = {
  Navigate: "url",
  Refresh: "refresh",
  ExecuteScript: "execute/sync",
  FindElement: "element",
  ElementClick: "element/ID/click",
  ElementSendKeys: "element/ID/value",
  PerformActions: "actions",
};

/** A new profile with these makes no request of its own. Port 0 is any free port. */
const FIREFOX_PREFERENCES = {
  "marionette.port": 0,
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "extensions.getAddons.cache.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "toolkit.telemetry.enabled": false,
};

interface Connection {
  send(command: keyof typeof PATHS, parameters?: Record<string, unknown>): Promise<unknown>;
  close(): Promise<void>;
}

/** Starts a program in a process group and a home of its own. The result ends that group. */
async function start(command: string, args: string[], home: string, variables = {}) {
  mkdirSync(home, { recursive: true });
  const env = { PATH: process.env.PATH, HOME: home, ...variables };
  const child = spawn(command, args, { env, detached: true, stdio: "ignore" });
  await once(child, "spawn");
  const exit = once(child, "exit");
  return async () => {
    if (child.pid && child.exitCode === null) process.kill(-child.pid);
    await exit;
  };
}

/** Repeats an attempt until it succeeds. If it never does, `stop` ends the program. */
async function whenReady<T>(stop: () => Promise<void>, attempt: () => T | Promise<T>): Promise<T> {
  let result!: T;
  try {
    await expect(async () => (result = await attempt())).toPass({ timeout: 120_000 });
  } catch (error) {
    await stop();
    throw error;
  }
  return result;
}

async function startFirefox(home: string): Promise<Connection> {
  mkdirSync(home, { recursive: true });
  const preferences = Object.entries(FIREFOX_PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(home, "user.js"), preferences.join(""));
  const args = ["--headless", "--marionette", "--no-remote", "--profile", home];
  const close = await start(process.env.FIREFOX ?? "firefox-esr", args, home);
  const portFile = join(home, "MarionetteActivePort");
  const socket = await whenReady(close, async () => {
    const socket = connect(Number(readFileSync(portFile, "utf8")), "127.0.0.1");
    await once(socket, "connect");
    return socket;
  });
  const chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  // A message is its length in bytes, a colon, and JSON. Only one is on its way at a time.
  const receive = async (): Promise<unknown> => {
    for (let message = Buffer.alloc(0); ;) {
      const { value } = await chunks.next();
      if (!value) throw new Error("Firefox has closed the connection");
      message = Buffer.concat([message, value]);
      const json = message.subarray(message.indexOf(":") + 1);
      if (json.length === parseInt(message.toString())) return JSON.parse(json.toString());
    }
  };
  const send = async (command: string, parameters = {}) => {
    const json = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const [, , error, result] = (await receive()) as [1, 1, Error | null, { value: unknown }];
    if (error) throw new Error(`${command}: ${error.message}`);
    return result.value;
  };
  await receive();
  await send("NewSession");
  return { send, close: () => (socket.destroy(), close()) };
}

async function startWebKit(home: string): Promise<Connection> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  const args = ["--auto-servernum", "WebKitWebDriver", `--port=${port}`];
  const close = await start("xvfb-run", args, home, { WEBKIT_DISABLE_COMPOSITING_MODE: "1" });
  const post = async (path: string, body: object) => {
    const request = { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, request);
    const { value } = (await response.json()) as { value: unknown };
    if (!response.ok) throw new Error(`${path}: ${JSON.stringify(value)}`);
    return value;
  };
  const session = await whenReady(close, () => post("session", { capabilities: {} }));
  const { sessionId } = session as { sessionId: string };
  const send: Connection["send"] = (command, parameters = {}) =>
    post(`session/${sessionId}/${PATHS[command].replace("ID", String(parameters.id))}`, parameters);
  return { send, close };
}

export const BROWSERS = { Firefox: startFirefox, WebKit: startWebKit };

export class Browser {
  constructor(readonly connection: Connection) {}

  async goTo(url: string): Promise<void> {
    await this.connection.send("Navigate", { url });
  }

  async reload(): Promise<void> {
    await this.connection.send("Refresh");
  }

  /** Calls a function in the page. */
  async evaluate<A, R>(action: (argument: A) => R, argument: A): Promise<Awaited<R>> {
    const script = `return (${action.toString()})(arguments[0])`;
    return (await this.connection.send("ExecuteScript", {
      script,
      args: [argument],
    })) as Awaited<R>;
  }

  /** Waits until the first match of a selector has this text, or for a field this value. */
  async expectText(selector: string, expected: string | RegExp): Promise<void> {
    const read = (selector: string) => {
      const element = document.querySelector(selector);
      return (element instanceof HTMLInputElement ? element.value : element?.textContent) ?? "";
    };
    const text = expect.poll(() => this.evaluate(read, selector), selector);
    await (typeof expected === "string" ? text.toBe(expected) : text.toMatch(expected));
  }

  async click(selector: string): Promise<void> {
    await this.connection.send("ElementClick", { id: await this.find(selector) });
  }

  async chooseFile(selector: string, path: string): Promise<void> {
    await this.connection.send("ElementSendKeys", { id: await this.find(selector), text: path });
  }

  /** Presses keys one after another, with Ctrl held if `modifier` says so. */
  async press(keys: string, modifier?: "Control"): Promise<void> {
    const down = (value: string) => ({ type: "keyDown", value });
    const up = (value: string) => ({ type: "keyUp", value });
    const presses = [...keys].flatMap((key) => [down(key), up(key)]);
    const CONTROL = "\ue009";
    const actions = modifier ? [down(CONTROL), ...presses, up(CONTROL)] : presses;
    await this.connection.send("PerformActions", {
      actions: [{ type: "key", id: "keys", actions }],
    });
  }

  private async find(value: string): Promise<unknown> {
    const isThere = (selector: string) => document.querySelector(selector) !== null;
    await expect.poll(() => this.evaluate(isThere, value), value).toBe(true);
    const element = await this.connection.send("FindElement", { using: "css selector", value });
    return Object.values(element as object)[0];
  }
}
