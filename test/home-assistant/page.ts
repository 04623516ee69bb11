import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { URL } from './instance.js';

/** By entity, its state as Home Assistant's own page writes it. */
export async function dashboardTexts(token, language) {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    const hassTokens = {
      access_token: token,
      hassUrl: URL,
      clientId: `${URL}/`,
      expires: Date.now() + 3_600_000,
    };
    await page.addInitScript(
      (items) => {
        for (const [key, item] of Object.entries(items))
          localStorage.setItem(key, JSON.stringify(item));
      },
      { hassTokens, selectedLanguage: language },
    );
    await page.goto(`${URL}/profile/general`);
    const texts = await page.waitForFunction(() => {
      const {
        states,
        entities,
        formatEntityState: format,
      } = document.querySelector('home-assistant')?.hass ?? {};
      // The words come last, in two parts.
      const isTranslated = (id) => states?.[id] && format(states[id]) !== states[id].state;
      if (!entities || !isTranslated('binary_sensor.door') || !isTranslated('select.speed'))
        return undefined;
      return Object.fromEntries(
        Object.values(states).map((state) => [state.entity_id, format(state)]),
      );
    });
    return await texts.jsonValue();
  } finally {
    await browser.close();
  }
}
