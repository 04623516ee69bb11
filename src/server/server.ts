import type { Lcd } from '../index.js';
import { findCommand } from './commands.js';
import type { ServerConfig } from './config/check.js';
import { Director } from './director.js';
import type { Device } from './home-assistant/discovery.js';
import { type Log, printable, sparing } from './log.js';
import { Output } from './output.js';
import { MAX_PAYLOAD_BYTES, Refusal } from './payloads.js';
import { type MenuOwner, USUAL_IDLE_MS } from './screens/menu.js';
import type { Line } from './screens/screen.js';
import type { HomeAssistant } from './home-assistant/source.js';

export interface ServerOptions {
  readonly config: ServerConfig;
  readonly device: Omit<Device, 'id'>;
  readonly open: () => Promise<Lcd>;
  readonly log: Log;
}

export interface Server {
  /** Where HTTP listens, if it does. */
  readonly url: string | undefined;
  /** Carries out the command at this route, for the local socket. */
  command(route: string, payload: string): Promise<void>;
  /** Pushes lines that are laid out already, from this row on. */
  push(firstRow: number, lines: readonly Line[]): Promise<void>;
  /** Takes over every section but id, mqtt, http and lcdproc. */
  reload(config: ServerConfig): Promise<void>;
  stop(): Promise<void>;
}

/** A link or a source is loaded only if the config has a use for it. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { device, open } = options;
  const log = printable(options.log);
  let { config } = options;
  const output = new Output(open, log);
  const director = new Director(output, device, sparing(log));
  director.lighting.canDim = !!device.dims;

  const http =
    config.http && (await (await import('./links/http.js')).listen(config.http, director));
  let lcdproc: { address: string; close(): void } | undefined;
  try {
    if (config.lcdproc) {
      lcdproc = await (
        await import('./links/lcdproc/listener.js')
      ).listen(config.lcdproc, director);
    }
    await output.start();
  } catch (error) {
    http?.close();
    lcdproc?.close();
    director.halt();
    throw error;
  }
  await director.configure(config);

  const mqtt =
    config.mqtt &&
    new (await import('./links/mqtt/link.js')).MqttLink(
      config.mqtt,
      { ...device, id: config.id },
      director,
      log,
    );
  director.onDrawn = () => mqtt?.reportState();

  let homeAssistant: HomeAssistant | undefined;
  async function connectSources(isHomeAssistantSame: boolean): Promise<void> {
    // A reload is how a refused token gets another try.
    if (!isHomeAssistantSame || homeAssistant?.socket.problem !== undefined) {
      homeAssistant?.socket.close();
      homeAssistant = await connectHomeAssistant(config, director, log);
    }
    await director.values.configure(config.values, { topic: mqtt?.source, entity: homeAssistant });
  }
  const stopping = new AbortController();
  let ownMenu: MenuOwner | undefined;
  async function buildMenu(): Promise<void> {
    const { menu } = director;
    if (ownMenu) menu.exclude(ownMenu);
    menu.idleMs = config.menu?.idleTimeout ?? USUAL_IDLE_MS;
    if (!config.menu) return;
    ownMenu = (await import('./menu/configured.js')).configuredMenu(config.menu.items, {
      folder: config.folder,
      stopping: stopping.signal,
      publish: mqtt?.publish.bind(mqtt),
      callHomeAssistant: homeAssistant?.socket.call.bind(homeAssistant.socket),
      onEnd(problem) {
        if (problem !== undefined) director.log(`A menu item failed. ${problem}`);
        if (problem !== undefined && menu.model.isOpen) menu.model.notice = problem;
        director.redrawSoon();
      },
    });
    menu.include(ownMenu);
  }
  await connectSources(false);
  await buildMenu();
  await director.redraw();
  if (lcdproc) log(`Taking LCDproc clients on ${lcdproc.address}`);
  if (http) log(`Listening on ${http.url}`);

  return {
    url: http?.url,
    async command(route, payload) {
      const [command, argument = ''] = findCommand('route', route);
      if (!command) throw new Refusal(404, 'There is no such command.');
      if (Buffer.byteLength(payload) > MAX_PAYLOAD_BYTES)
        throw new Refusal(413, 'The text is over 64 KiB.');
      command.run(director, { payload, argument });
      await director.redraw();
    },
    async push(firstRow, lines) {
      director.pushed.fill(firstRow, lines);
      await director.redraw();
    },
    async reload(next) {
      const isSame = JSON.stringify(config.homeAssistant) === JSON.stringify(next.homeAssistant);
      config = next;
      await connectSources(isSame);
      await buildMenu();
      await director.configure(next);
      mqtt?.announce();
    },
    async stop() {
      http?.close();
      lcdproc?.close();
      stopping.abort();
      const stopped = director.stop(config.shutdown);
      homeAssistant?.socket.close();
      await Promise.all([stopped, mqtt?.close()]);
    },
  };
}

async function connectHomeAssistant(
  { homeAssistant: config }: ServerConfig,
  director: Director,
  log: Log,
): Promise<HomeAssistant | undefined> {
  const { connections } = director.values;
  connections.homeAssistantConnected = config && false;
  if (!config) return undefined;
  const { HomeAssistant } = await import('./home-assistant/source.js');
  const homeAssistant: HomeAssistant = new HomeAssistant(config, sparing(log), () => {
    connections.homeAssistantConnected = homeAssistant.socket.problem === undefined;
    director.redrawSoon();
  });
  return homeAssistant;
}
