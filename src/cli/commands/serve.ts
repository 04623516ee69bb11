import { keyNamesOf } from '../../display/opening/key-options.js';
import { abilitiesOf } from '../../display/opening/options.js';
import { sizeOf } from '../../hardware/size.js';
import { openLcd } from '../../index.js';
import { messageOf } from '../../util/errors.js';
import { checkConfig, type ServerConfig } from '../../server/config/check.js';
import type { Overrides } from '../../server/config/overrides.js';
import { type Server, startServer } from '../../server/server.js';
import { packageVersion } from '../../util/package.js';
import type { Target } from '../flags.js';
import { ServedDisplay } from '../sharing/served-display.js';
import { EmulatorView, say, untilStopped, warn } from '../terminal.js';

export interface ServeFlags extends Overrides {
  readonly check?: boolean;
}

interface Loaded {
  readonly target: Target;
  readonly config: ServerConfig;
}

export async function serve(
  resolveTarget: () => Promise<Target>,
  flags: ServeFlags,
): Promise<void> {
  async function load(): Promise<Loaded> {
    const target = await resolveTarget();
    const config = checkConfig(target.config, flags, target.settings.panel.rows);
    config.warnings.forEach(warn);
    return { target, config };
  }

  const stopped = untilStopped();
  const first = await load();
  const { target, config } = first;
  if (flags.check) return check(first);
  // Node's four threads carry the I2C transfers, and reading a thermometer holds one for a second.
  const files = Object.values(config.values).filter(({ file }) => file).length;
  if (files > 0) process.env.UV_THREADPOOL_SIZE ??= String(4 + files);

  const { panel, keys } = target.settings;
  const display = new ServedDisplay(target.settings, {
    command: async (...args) => (await starting).command(...args),
    push: async (...args) => (await starting).push(...args),
  });
  // First, so that no command finds the display held and no socket.
  const withdraw = await display.share(() => starting);
  const starting: Promise<Server> = startServer({
    config,
    device: {
      ...panel,
      version: packageVersion(),
      keys: keys && keyNamesOf(keys),
      ...abilitiesOf(target.settings),
    },
    open: () => display.open(),
    log: warn,
  });
  async function reload(): Promise<void> {
    const next = await load();
    await (await starting).reload(next.config);
    const [was, is] = [fixedParts(first), fixedParts(next)];
    const fixed = Object.keys(was).filter(
      (key) => JSON.stringify(was[key]) !== JSON.stringify(is[key]),
    );
    warn(
      `Reloaded the config.${fixed.length > 0 ? ` Restart to change: ${fixed.join(', ')}.` : ''}`,
    );
  }
  process.on('SIGHUP', () => {
    reload().catch((error: unknown) => warn(`Keeping the old config. ${messageOf(error)}`));
  });

  const server = await starting.catch((error: unknown) => {
    withdraw();
    throw error;
  });
  const view = target.emulator && new EmulatorView(target.emulator);
  view?.startLive();
  view?.takeKeys();
  await stopped;
  withdraw();
  await server.stop();
  view?.finish();
}

async function check({ target, config }: Loaded): Promise<void> {
  const { Emulator } = await import('../../emulator/index.js');
  const { previewScreens } = await import('../../server/preview.js');
  const { panel, rom } = target.settings;
  const emulator = new Emulator({ size: sizeOf(panel), rom: rom.name, clock: 'virtual' });
  for await (const title of previewScreens(config, await openLcd({ emulator }))) {
    say(`${title}\n${emulator.toString()}`);
  }
  say(
    target.config
      ? `${target.config.path} is valid.`
      : 'No config file was found. The flags are valid.',
  );
}

/** The sections that a running server cannot change. */
function fixedParts({
  target,
  config: { id, mqtt, http, lcdproc },
}: Loaded): Record<string, unknown> {
  return { display: target.options, id, mqtt, http, lcdproc };
}
