#!/usr/bin/env bash
# Home Assistant looks outward by itself, so it and the tests get a network that has only loopback.
set -euo pipefail
export HOME_ASSISTANT_ROOT=${HOME_ASSISTANT_ROOT:-/var/cache/charlcd/home-assistant}
bash "$(dirname "$0")/install.sh" "$HOME_ASSISTANT_ROOT" 2026.2.3
exec unshare --net bash -ec '
  ip link set lo up multicast on
  ip route add 224.0.0.0/4 dev lo
  exec npx vitest run --project home-assistant "$@"' - "$@"
