/** Drives the playground as a student would. */

import { fragmentOf } from '../../src/playground/link.js';

const PATIENCE_MILLISECONDS = 90_000;

export class Student {
  /** Errors, breaches of the policy, dialogs, and requests that leave the site or carry data. */
  incidents = [];

  static async at(browser, url, options = {}) {
    const student = new Student();
    const viewport = { width: 1366, height: 768 };
    const context = await browser.newContext({ viewport, ...options });
    const page = await context.newPage();
    Object.assign(student, { page, url, close: () => context.close() });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const note = (text) => student.incidents.push(text);
    page.on('pageerror', (error) => note(error.message));
    page.on('console', (message) => message.type() === 'error' && note(message.text()));
    page.on('dialog', (dialog) => note(dialog.message()));
    page.on('request', (request) => {
      const address = request.url();
      const isOwn = address.startsWith(url) || /^(blob|data):/.test(address);
      if (!isOwn || request.method() !== 'GET') note(address);
    });
    await page.goto(url);
    return student;
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: typeof name === 'string' }).first();
  }

  ready() {
    return this.page.locator('#actions button:enabled').first().waitFor();
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async source() {
    return (await this.texts('.cm-line')).join('\n');
  }

  /** Yields the status, once nothing is running. */
  answer() {
    return this.page.locator('#status:not(.busy)').textContent();
  }

  async press(name) {
    await this.button(name).click();
    return this.answer();
  }

  choose(name) {
    return this.page.selectOption('#menu', `ompf/${name}`);
  }

  async set(label, value) {
    const field = this.page.getByLabel(label, { exact: true });
    await field.fill(`${value}`);
    await field.blur();
  }

  /** Opens a program by a link. */
  async follow(work) {
    const name = `p${(this.links = (this.links ?? 0) + 1)}.f`;
    const fragment = await fragmentOf({ name, form: 'fixed', ...work });
    await this.page.evaluate((hash) => (globalThis.location.hash = hash), fragment);
    await this.button(name).waitFor();
  }

  async append(text) {
    await this.page.locator('.cm-content').focus();
    await this.page.keyboard.press('ControlOrMeta+End');
    await this.page.keyboard.insertText(text);
  }
}
