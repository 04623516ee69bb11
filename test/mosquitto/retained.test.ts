import { describe, expect, it } from 'vitest';
import { cableTo } from '../support/cable.js';
import { startMosquitto } from '../support/mosquitto.js';
import { eventually } from '../support/processes.js';
import { observe, serve } from '../support/server.js';

const YAML = `
values: { door: door, mark: mark, fresh: { topic: door, maxAge: 1h } }
screens: [['{{ door }} {{ fresh }}', '{{ mark }}']]`;
const RETAIN = { retain: true };

describe.each([5, 4])('Mosquitto through protocol level %i', (version) => {
  async function start() {
    const broker = await startMosquitto();
    const cable = await cableTo(broker.port, { version });
    const { publish } = await observe(broker.url, 'nothing');
    await publish('door', 'closed', RETAIN);
    const served = await serve(YAML, { mqtt: cable.url });
    let marks = 0;
    /** The first row, once all that was sent so far has arrived. */
    async function settled() {
      const mark = String(++marks);
      await eventually(async () => {
        await publish('mark', mark);
        expect(served.rows()[1]).toBe(mark);
      });
      return served.rows()[0];
    }
    expect(await settled()).toBe('closed --');
    return { ...served, cable, publish, settled };
  }

  it('a state that came back during an outage is shown', async () => {
    const { cable, publish, settled } = await start();
    await publish('door', 'open', RETAIN);
    expect(await settled()).toBe('open open');
    cable.cut();
    await publish('door', 'closed', RETAIN);
    cable.mend();
    expect(await settled()).toMatch(/^closed/);
  });

  it('an old retained message comes back only where nothing tells that it is old', async () => {
    const { cable, publish, settled, reload } = await start();
    await publish('door', 'open');
    await reload(YAML.replace('{ door:', '{ twin: door, door:'));
    expect(await settled()).toBe('open open');
    cable.cut();
    cable.mend();
    expect(await settled()).toBe(version === 5 ? 'open open' : 'closed open');
  });

  it('values go missing in a long outage, and come back', async () => {
    const { cable, rows, settled } = await start();
    cable.cut();
    await eventually(() => expect(rows()).toEqual(['-- --', '--']));
    cable.mend();
    expect(await settled()).toBe('closed --');
  });

  it('a live alert is shown even if it is retained, and is not shown again', async () => {
    const { cable, rows, publish, settled, server } = await start();
    await publish('charlcd/test/alert', '{"text": "Ring", "seconds": 3600}', RETAIN);
    await eventually(() => expect(rows()[0]).toBe('Ring'));
    await server.command('alert', '');
    cable.cut();
    cable.mend();
    expect(await settled()).toBe('closed --');
  });
});
