import type { Display } from '../display/display.js';
import { placeOf } from '../display/opening/connect.js';
import { openDisplay } from '../display/opening/open.js';
import { HeldElsewhere, type Holder } from '../linux/lock.js';
import { hasCode } from '../util/errors.js';
import type { Target } from './flags.js';
import { memory } from './memory.js';
import { type Calls, callsOn } from './sharing/calls.js';
import { EmulatorView, warn } from './terminal.js';

export interface Session {
  readonly display: Display;
  readonly view?: EmulatorView;
  /**
   * For a command that runs on: takes other commands' calls, shows the emulator live, and reports
   * a display that comes and goes.
   */
  goLive(): Promise<void>;
}

export function openFor(target: Target, holder: Holder, poweredForNs: number): Promise<Display> {
  return openDisplay(target.settings, {
    holder,
    memory,
    poweredForNs,
    warn,
    waitsForKeys: poweredForNs === 0,
  });
}

/** For a command that ends at once, and so has no use for finding out whether checks work. */
export function brief(target: Target): Target {
  return { ...target, settings: { ...target.settings, repairIntervalMs: 0 } };
}

/** Opens the display as it is, without clearing, and closes it when the work is done. */
export async function withDisplay(
  target: Target,
  command: string,
  work: (session: Session) => Promise<void>,
  { usesKeys = false, canRelay = false } = {},
): Promise<void> {
  const settings = { ...target.settings, keys: usesKeys ? target.settings.keys : undefined };
  const holder: Holder = { name: `charlcd ${command}`, canRelay };
  // The display had power before the command was given.
  const display = await openFor({ ...target, settings }, holder, process.uptime() * 1e9);
  const view = target.emulator && new EmulatorView(target.emulator);
  let withdraw: (() => void) | undefined;

  async function goLive(): Promise<void> {
    view?.startLive();
    display.on('disconnect', (error: Error) => warn(`${error.message} Still trying.`));
    display.on('reconnect', () => warn('The display is back.'));
    if (!view) withdraw = await share('print', target, holder, callsOn(display, settings));
  }

  try {
    await work({ display, view, goLive });
  } finally {
    withdraw?.();
    await display.close();
  }
  view?.finish();
}

/** Does the work through whoever holds the display. Only if that is this process does it get a session. */
export async function withCalls(
  target: Target,
  command: string,
  work: (calls: Calls, session?: Session) => Promise<void>,
): Promise<void> {
  const directly = (canRelay: boolean): Promise<void> =>
    withDisplay(target, command, (own) => work(callsOn(own.display, target.settings), own), {
      canRelay,
    });
  try {
    return await directly(true);
  } catch (held) {
    if (!(held instanceof HeldElsewhere)) throw held;
    const { relayTo } = await import('./sharing/relay.js');
    return work(relayTo(held.socketPath, held.holder)).catch((error: unknown) => {
      // The holder has ended meanwhile, or else is out of reach and must be waited for.
      if (!hasCode(error, 'CLOSED')) throw error;
      return directly(false);
    });
  }
}

/** Lets other commands make these calls, until the returned function is called. */
export async function share(
  kind: 'serve' | 'print',
  target: Target,
  holder: Holder,
  calls: Calls,
): Promise<() => void> {
  const { offerCalls } = await import('./sharing/socket.js');
  try {
    const offer = await offerCalls(kind, await placeOf(target.settings), calls);
    holder.socketPath = offer.path;
    return () => {
      holder.socketPath = undefined;
      offer.close();
    };
  } catch (error) {
    warn(`Other commands cannot reach this one (${(error as Error).message}).`);
    return () => undefined;
  }
}
