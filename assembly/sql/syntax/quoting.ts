function enclose(text: string, quote: string): string {
  return quote + text.replaceAll(quote, quote + quote) + quote;
}

export function nameQuoteOf(isTableModel: bool): string {
  return isTableModel ? '"' : "`";
}

/** The same in both dialects: a backslash is an ordinary character. */
export function quoteString(value: string): string {
  return enclose(value, "'");
}

/** In the tree model, this is one node of a path. */
export function quoteName(name: string, isTableModel: bool): string {
  return enclose(name, nameQuoteOf(isTableModel));
}

/** Takes off whichever quote the text ends with. */
export function unquoteName(quoted: string): string {
  const quote = quoted.charAt(quoted.length - 1);
  return quoted.slice(1, quoted.length - 1).replaceAll(quote + quote, quote);
}

/** A table's column where the server wants a bare name. It reads `time` there only without quotes. */
export function spellColumn(name: string): string {
  return name == "time" ? name : quoteName(name, true);
}
