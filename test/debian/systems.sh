#!/usr/bin/env bash
# Usage: systems.sh FOLDER KERNEL_FOLDER
# Makes two systems of Debian 12 once: minimal/, as for a container, and disk.img, which boots.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
kernel=$2
bash "$here/../kernel/guest/build.sh" "$kernel"
version=$(cat "$kernel/version")
mkdir -p "$1"
cd "$1"

make_minimal() {
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' | grep -v security | sed -n 1p)
  rm -rf draft
  debootstrap --variant=minbase bookworm draft "$mirror" >/dev/null
  rm draft/var/cache/apt/archives/*.deb
  mv draft minimal
}

make_disk() {
  rm -rf draft
  cp -a minimal draft
  cp /etc/hosts /etc/resolv.conf draft/etc/
  # No service may start on this machine.
  echo 'exit 101' | install -m 755 /dev/stdin draft/usr/sbin/policy-rc.d
  # The guest has no network, so what the package depends on waits in apt's cache.
  unshare --mount chroot draft env DEBIAN_FRONTEND=noninteractive sh -ec '
    mount -t proc proc /proc
    apt-get update
    apt-get install -y --no-install-recommends systemd-sysv dbus polkitd udev kmod sudo ca-certificates
    apt-get install -y --download-only nodejs i2c-tools' >/dev/null
  rm draft/usr/sbin/policy-rc.d
  echo kitchen >draft/etc/hostname
  echo '127.0.0.1 localhost kitchen' >draft/etc/hosts
  : >draft/etc/resolv.conf
  mke2fs -q -F -t ext4 -d draft draft.img 2G
  rm -r draft
  mv draft.img disk.img
}

# It goes on top of the kernel tests' initrd.
make_initrd() {
  rm -rf draft
  mkdir -p draft/modules
  for module in virtio_blk crc32c_generic crc16 mbcache jbd2 ext4; do
    xz -dc "$(find "$kernel/debian/lib/modules/$version" -name "$module.ko.xz")" >"draft/modules/$module.ko"
    echo "$module" >>draft/modules/for-disk
  done
  install -m 755 "$here/init" draft/init
  (cat "$kernel/initrd" && cd draft && find . | cpio -o -H newc --quiet) >initrd
  rm -r draft
}

[[ -d minimal ]] || make_minimal
[[ -f disk.img ]] || make_disk
make_initrd
