#!/bin/sh
# Registers the driver in this script's folder with unixODBC, under both its names. With --remove, unregisters it.
set -eu

folder=$(dirname -- "$(readlink -f -- "$0")")
library=$folder/libapache_iotdb_odbc.so

fail() {
  printf '%s\n' "$*" >&2
  exit 1
}

for_each_name() {
  "$1" "Apache IoTDB ODBC Driver"
  "$1" "IoTDB ODBC Driver"
}

# Every user's programs load the driver. In a sticky folder above it, such as /tmp, others cannot move what is not theirs.
check_permissions() {
  path=$1
  sticky=-false
  while :; do
    open=$(find -H "$path" -maxdepth 0 \( ! -uid 0 ! -uid "$(id -u)" -o -perm /022 ! \( $sticky \) \) -print)
    [ -z "$open" ] || fail "Other users can change $path, and so could replace the driver. Install it elsewhere, such as in /opt."
    [ "$path" != / ] || return 0
    path=$(dirname -- "$path")
    [ "$path" = "$folder" ] || sticky="-perm -1000"
  done
}

registered_library() {
  odbcinst -q -d -n "$1" 2>/dev/null | sed -n 's/^Driver=//p'
}

# Keys that the administrator added stay. Threading=0 leaves the locking to the driver, which has a lock per connection.
add_name() {
  if [ "$(registered_library "$1")" != "$library" ]; then
    printf '[%s]\nDescription=ODBC driver for Apache IoTDB\nDriver=%s\nThreading=0\n' "$1" "$library" | odbcinst -i -d -r >/dev/null || :
    [ "$(registered_library "$1")" = "$library" ] || fail "Cannot register \"$1\" in odbcinst.ini. Run this as root."
  fi
  printf 'Registered "%s" as %s\n' "$1" "$library"
}

# A name that now belongs to another copy of the driver stays. odbcinst counts uses, and takes one away at a time.
remove_name() {
  while [ "$(registered_library "$1")" = "$library" ]; do
    before=$(odbcinst -q -d -n "$1")
    odbcinst -u -d -n "$1" >/dev/null || :
    [ "$(odbcinst -q -d -n "$1" 2>/dev/null)" != "$before" ] || fail "Cannot unregister \"$1\" in odbcinst.ini. Run this as root."
  done
  printf '"%s" is not registered as %s any more\n' "$1" "$library"
}

command -v odbcinst >/dev/null || fail "unixODBC's odbcinst is missing. Install the package odbcinst or unixODBC."
case "$*" in
  "")
    for file in "$library" "$folder/libwasmtime.so"; do
      [ -f "$file" ] || fail "$file is missing."
      check_permissions "$(readlink -f -- "$file")"
    done
    check_permissions "$library"
    for_each_name add_name
    ;;
  --remove) for_each_name remove_name ;;
  *) fail "Usage: $0 [--remove]" ;;
esac
