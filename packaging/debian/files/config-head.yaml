# yaml-language-server: $schema=/usr/share/charlcd/config.schema.json
# After a change: sudo systemctl reload charlcd. There are more in /usr/share/doc/charlcd/examples.
