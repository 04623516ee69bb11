import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

const UNACCEPTABLE_VERSION = Buffer.of(0x20, 2, 0, 1);

/** A way to a broker that can be cut. With `version: 4` it refuses MQTT 5, as an older broker does. */
export async function cableTo(port, { version = 5 } = {}) {
  const sockets = new Set();
  const track = (socket) =>
    sockets.add(
      socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket)),
    );
  const server = createServer((near) => {
    track(near);
    if (cable.isCut) return near.destroy();
    near.once('data', (hello) => {
      // The packet may come in pieces, but its first holds the version.
      if (hello[hello.indexOf('MQTT') + 4] > version) return near.end(UNACCEPTABLE_VERSION);
      const far = connect(port, '127.0.0.1');
      track(far);
      far.write(hello);
      near
        .on('close', () => far.destroy())
        .pipe(far)
        .on('close', () => near.destroy())
        .pipe(near);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cable = {
    url: `mqtt://127.0.0.1:${server.address().port}`,
    isCut: false,
    sockets,
    cut() {
      cable.isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    mend: () => (cable.isCut = false),
  };
  onTestFinished(() => (cable.cut(), void server.close()));
  return cable;
}
