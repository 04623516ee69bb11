// Starts the real Home Assistant, and sets it up as its owner would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, vi } from 'vitest';
import { WebSocket } from 'ws';
import { ROOT } from '../support/processes.js';

export const URL = 'http://127.0.0.1:8123';
export const BROKER = 'mqtt://127.0.0.1:1883';
const SYSTEM = process.env.HOME_ASSISTANT_ROOT;
const FOLDER = `${SYSTEM}/config`;
const CLIENT = { client_id: `${URL}/` };
/** What it says of its own surroundings: no network, and no libraries for cameras or speech. */
const ITS_OWN =
  /ffmpeg|turbojpeg|zlib|go2rtc|alerts|analytics|source (IP|address)|Skipping pip|google_translate|Cannot connect to host/i;

export const patiently = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

/** The blocks of the manual's page that belong in Home Assistant's own config. */
function fromManual() {
  const page = fs.readFileSync(`${ROOT}/docs/home-assistant.md`, 'utf8');
  return Array.from(
    page.matchAll(/```yaml\n((?:automation|recorder):[^`]*)/g),
    ([, block]) => block,
  ).join('\n');
}

async function post(path, body, token) {
  const response = await fetch(URL + path, {
    method: 'POST',
    body: body instanceof URLSearchParams ? body : JSON.stringify(body),
    headers: token ? { authorization: `Bearer ${token}` } : {},
  });
  if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
  return response.json();
}

/** A function that sends a command, and gives its result. */
async function connect(token) {
  const socket = new WebSocket('ws://127.0.0.1:8123/api/websocket');
  const waiting = new Map();
  let lastId = 0;
  await once(socket, 'message');
  socket.send(JSON.stringify({ type: 'auth', access_token: token }));
  await once(socket, 'message');
  socket.on('message', (data) => {
    const message = JSON.parse(data);
    waiting.get(message.id)?.(message);
  });
  return async (type, fields) => {
    const id = ++lastId;
    socket.send(JSON.stringify({ id, type, ...fields }));
    const { success, result, error } = await new Promise((resolve) => waiting.set(id, resolve));
    if (!success) throw new Error(`${type}: ${error.message}`);
    return result;
  };
}

async function sessionToken(code) {
  const grant = new URLSearchParams({ ...CLIENT, grant_type: 'authorization_code', code });
  return (await post('/auth/token', grant)).access_token;
}

export class Instance {
  #child;
  #broker;
  #log = '';

  async start() {
    fs.rmSync(FOLDER, { recursive: true, force: true });
    fs.mkdirSync(FOLDER);
    const own = fs.readFileSync(`${ROOT}/test/home-assistant/configuration.yaml`, 'utf8');
    fs.writeFileSync(
      `${FOLDER}/configuration.yaml`,
      `${own}\n${fromManual()}\nautomation ui: !include automations.yaml`,
    );
    fs.writeFileSync(`${FOLDER}/automations.yaml`, '[]');
    this.#broker = spawn('/usr/sbin/mosquitto', { stdio: 'ignore' });
    this.#launch();

    const owner = {
      ...CLIENT,
      name: 'Owner',
      username: 'owner',
      password: 'owner',
      language: 'en',
    };
    this.ownerToken = await sessionToken(
      (await patiently(() => post('/api/onboarding/users', owner))).auth_code,
    );
    await this.#untilRunning();
    for (const step of ['core_config', 'analytics']) await this.post(`/api/onboarding/${step}`, {});
    await this.post('/api/onboarding/integration', { ...CLIENT, redirect_uri: `${URL}/` });
    const { flow_id } = await this.post('/api/config/config_entries/flow', { handler: 'mqtt' });
    await this.post(`/api/config/config_entries/flow/${flow_id}`, {
      broker: '127.0.0.1',
      port: 1883,
    });
    this.token = await this.#plainUsersToken();
    this.complaints();
  }

  post = (path, body) => post(path, body, this.ownerToken);

  call(action, service_data) {
    const [domain, service] = action.split('.');
    return this.ask('call_service', { domain, service, service_data });
  }

  async stateOf(id) {
    return (await this.ask('get_states')).find(({ entity_id }) => entity_id === id);
  }

  /** The warnings and errors that it has logged since the last call. */
  complaints() {
    const lines = this.#log.split('\n').filter((line) => /\b(WARNING|ERROR|CRITICAL)\b/.test(line));
    this.#log = '';
    return lines.filter((line) => !ITS_OWN.test(line));
  }

  async restart(meanwhile) {
    await this.#end();
    await meanwhile();
    this.#launch();
    await this.#untilRunning();
  }

  async stop() {
    await this.#end();
    this.#broker.kill();
  }

  async #end() {
    if (this.#child.kill()) await once(this.#child, 'close');
  }

  #launch() {
    const line =
      'mount -t proc proc /proc; exec /venv/bin/hass -c /config --skip-pip --log-no-color';
    this.#child = spawn('unshare', ['--mount', 'chroot', SYSTEM, 'sh', '-c', line], {
      env: { PATH: '/usr/sbin:/usr/bin:/sbin:/bin' },
    });
    for (const stream of [this.#child.stdout, this.#child.stderr])
      stream.on('data', (text) => (this.#log += text));
  }

  async #untilRunning() {
    this.ask = await patiently(() => connect(this.ownerToken));
    await patiently(async () =>
      expect(await this.ask('get_config'), this.#log).toMatchObject({
        state: 'RUNNING',
        recovery_mode: false,
      }),
    );
  }

  async #plainUsersToken() {
    const login = { username: 'display', password: 'display' };
    const { user } = await this.ask('config/auth/create', {
      name: 'Display',
      group_ids: ['system-users'],
    });
    await this.ask('config/auth_provider/homeassistant/create', { user_id: user.id, ...login });
    const { flow_id } = await post('/auth/login_flow', {
      ...CLIENT,
      handler: ['homeassistant', null],
      redirect_uri: `${URL}/`,
    });
    const { result } = await post(`/auth/login_flow/${flow_id}`, { ...CLIENT, ...login });
    const ask = await connect(await sessionToken(result));
    return ask('auth/long_lived_access_token', { client_name: 'charlcd', lifespan: 1 });
  }
}
