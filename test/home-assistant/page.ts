import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { URL } from './instance.js';

/** The page may start in English, and a language's words arrive last, in two parts. */
const SIGNS_OF_LOADING = {
  en: { 'binary_sensor.door': 'Closed', 'select.speed': 'Ridiculous' },
  de: { 'binary_sensor.door': 'Geschlossen', 'select.speed': 'Lächerlich' },
};

/** By entity, its state as Home Assistant's own page writes it. */
export async function dashboardTexts(token, language) {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ locale: language });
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
    const texts = await page.waitForFunction((signs) => {
      const { states, entities, formatEntityState } =
        document.querySelector('home-assistant')?.hass ?? {};
      if (!states || !entities) return undefined;
      const all = Object.fromEntries(
        Object.values(states).map((state) => [state.entity_id, formatEntityState(state)]),
      );
      return Object.entries(signs).every(([id, sign]) => all[id]?.startsWith(sign)) && all;
    }, SIGNS_OF_LOADING[language]);
    return await texts.jsonValue();
  } finally {
    await browser.close();
  }
}
