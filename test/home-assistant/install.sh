#!/usr/bin/env bash
# Installs the real Home Assistant into a Debian 13 of its own, whose Python is new enough for it.
set -euo pipefail
root=$1
version=$2
here=$(dirname "$0")
[ -e "$root/installed-$version" ] && exit

if [ ! -x "$root/usr/bin/g++" ]; then
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' | grep -v security | sed -n 1p)
  mkdir -p "$root"
  debootstrap --variant=minbase --include=python3,python3-venv,python3-dev,g++,tzdata,ca-certificates \
    trixie "$root" "$mirror" >/dev/null
fi
cp /etc/hosts /etc/resolv.conf "$root/etc/"
cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"
cp "$here/requirements.py" "$root/"

unshare --mount chroot "$root" env SSL_CERT_FILE=/etc/ssl/certs/ca-certificates.crt sh -ec "
  mount -t proc proc /proc
  python3 -m venv /venv
  . /venv/bin/activate
  pip install --quiet uv
  uv pip install --quiet --no-cache homeassistant==$version
  python /requirements.py > /requirements.txt
  uv pip install --quiet --no-cache -r /requirements.txt \
    -c /venv/lib/python3.13/site-packages/homeassistant/package_constraints.txt"
touch "$root/installed-$version"
