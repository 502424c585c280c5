/** A shorter secret is a part of too many innocent words. */
const MIN_EMBEDDED_UNITS = 3;

function isAlphanumeric(unit: i32): bool {
  return <u32>((unit | 0x20) - 0x61) < 26 || <u32>(unit - 0x30) < 10;
}

export function isWordUnit(unit: i32): bool {
  return isAlphanumeric(unit) || unit >= 0x80;
}

/** Where the text next shows the secret, or -1. */
export function findSecret(text: string, secret: string, from: i32 = 0): i32 {
  for (let at = secret == "" ? -1 : text.indexOf(secret, from); at >= 0; at = text.indexOf(secret, at + 1)) {
    const standsAlone = !isAlphanumeric(text.charCodeAt(at - 1)) && !isAlphanumeric(text.charCodeAt(at + secret.length));
    if (standsAlone || secret.length >= MIN_EMBEDDED_UNITS) return at;
  }
  return -1;
}

export function starSecret(text: string, secret: string): string {
  const parts: string[] = [];
  let from = 0;
  for (let at = findSecret(text, secret); at >= 0; at = findSecret(text, secret, from)) {
    parts.push(text.substring(from, at));
    from = at + secret.length;
  }
  parts.push(text.substring(from));
  return parts.join("***");
}
