import type { ActionEntry, Entry } from '../../menu/entries.js';
import { messageOf } from '../../util/errors.js';
import type { MenuItemConfig } from '../config/schema.js';
import type { MenuOwner } from '../screens/menu.js';

const COMMAND_LIMIT_MS = 60_000;
const NOTES = { running: '…', done: '✓' };

/** What the config's items act through. */
export interface Means {
  readonly folder: string;
  /** Ends the commands that are still running. */
  readonly stopping: AbortSignal;
  readonly publish?: (topic: string, payload: string, retain: boolean) => Promise<void>;
  readonly callHomeAssistant?: (command: object) => Promise<void>;
  /** Called when an item has ended, with its error if it failed. */
  readonly onEnd: (problem?: string) => void;
}

/** The config's part of the menu. */
export function configuredMenu(items: readonly MenuItemConfig[], means: Means): MenuOwner {
  const itemOf = new Map<Entry, MenuItemConfig>();
  const entryOf = (item: MenuItemConfig): Entry => {
    const { label, items: inner, confirm } = item;
    const entry: Entry = inner
      ? { kind: 'list', label, entries: inner.map(entryOf) }
      : { kind: 'action', label, confirms: confirm };
    itemOf.set(entry, item);
    return entry;
  };
  const clearTicks = (): void => {
    for (const entry of itemOf.keys())
      if (entry.kind === 'action' && entry.note === NOTES.done) entry.note = undefined;
  };

  async function run(entry: ActionEntry, item: MenuItemConfig): Promise<void> {
    entry.note = NOTES.running;
    const problem = await act(item, means).then(() => undefined, messageOf);
    entry.note = problem === undefined ? NOTES.done : undefined;
    means.onEnd(problem);
  }

  return {
    entries: items.map(entryOf),
    onEvent({ type, entry }) {
      const item = itemOf.get(entry);
      clearTicks();
      if (item && type === 'select' && entry.kind === 'action' && !entry.note)
        void run(entry, item);
    },
  };
}

async function act(
  { publish, action, entity, data, command }: MenuItemConfig,
  means: Means,
): Promise<void> {
  if (publish) {
    if (!means.publish) throw new Error('There is no broker.');
    return means.publish(publish.topic, publish.payload, publish.retain);
  }
  if (action) {
    if (!means.callHomeAssistant) throw new Error('Home Assistant is not set up.');
    const [domain, service] = action.split('.');
    const target = entity && { entity_id: entity };
    return means.callHomeAssistant({
      type: 'call_service',
      domain,
      service,
      target,
      service_data: data,
    });
  }
  const { runCommand } = await import('../sources/command.js');
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, COMMAND_LIMIT_MS);
  means.stopping.addEventListener('abort', end);
  try {
    await runCommand(command ?? '', means.folder, ending.signal);
  } catch (error) {
    throw ending.signal.aborted ? new Error('It took too long, and was ended.') : error;
  } finally {
    clearTimeout(timer);
    means.stopping.removeEventListener('abort', end);
  }
}
