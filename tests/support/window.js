/** The app's real window, over WebDriver. */

import { once } from "node:events";
import net from "node:net";
import { binary, until } from "./command.js";

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export class Window {
  #desktop;
  #driver;
  #url;

  static async open(desktop) {
    const window = new Window();
    const port = await freePort();
    window.#desktop = desktop;
    window.#driver = desktop.spawn("WebKitWebDriver", [`--port=${port}`], { TAURI_WEBVIEW_AUTOMATION: "true" });
    window.#url = `http://127.0.0.1:${port}`;
    await until("the WebDriver server", () => window.#send("GET", "/status"));
    const browser = { "webkitgtk:browserOptions": { binary: binary("changelog-triage-app"), args: [] } };
    const { sessionId } = await window.#send("POST", "/session", { capabilities: { alwaysMatch: browser } });
    window.#url += `/session/${sessionId}`;
    await until("the interface", () => window.text("main"));
    return window;
  }

  async #send(method, path, body) {
    const response = await fetch(this.#url + path, {
      method,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(60_000),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }

  /** Runs `script` in the window, and waits for its result. */
  evaluate(script, ...args) {
    return this.#send("POST", "/execute/sync", { script: `return (${script})(...arguments)`, args });
  }

  texts(selector) {
    return this.evaluate(
      (it) => [...document.querySelectorAll(it)].map((element) => element.innerText.trim()),
      selector,
    );
  }

  async text(selector) {
    return (await this.texts(selector))[0];
  }

  /** Clicks the first match, or the first whose label or text holds `label`. */
  click(selector, label = "") {
    return until(`${selector} ${label}`, async () => {
      await this.#send("POST", `/element/${await this.#find(selector, label)}/click`, {});
      return true;
    });
  }

  async type(selector, text) {
    const element = await until(selector, () => this.#find(selector, ""));
    await this.#send("POST", `/element/${element}/value`, { text });
  }

  press(key) {
    const actions = ["keyDown", "keyUp"].map((type) => ({ type, value: key }));
    return this.#send("POST", "/actions", { actions: [{ type: "key", id: "keyboard", actions }] });
  }

  async #find(selector, label) {
    const find = (css, wanted) =>
      [...document.querySelectorAll(css)].find((it) =>
        (it.getAttribute("aria-label") ?? it.textContent).includes(wanted),
      );
    return Object.values(await this.evaluate(find, selector, label))[0];
  }

  /** Ends the app without warning, as a crash or a power cut would. */
  async kill() {
    this.#desktop.kill(this.#driver);
    await until("the app to end", async () => !(await this.#desktop.isWindowOpen()));
  }
}
