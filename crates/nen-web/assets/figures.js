/** Numbers as the table shows them, by the same rules as `nen compare`. */

/**
 * @param {number} value
 * @param {number} decimals
 * @returns {string}
 */
export function fixed(value, decimals) {
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/**
 * A speed with two significant digits or more, however low it is.
 * @param {number} value
 * @returns {string}
 */
export function speed(value) {
  return fixed(value, value > 0 ? Math.max(0, 1 - Math.floor(Math.log10(value))) : 0);
}

/**
 * How a result compares with the file that it would replace.
 * @param {number} file
 * @param {number} result
 * @returns {string}
 */
export function change(file, result) {
  const times = result / file;
  if (times === 1) return "the same size";
  if (times < 1) return `${fixed(100 * (1 - times), 1)}% smaller`;
  return times < 2 ? `${fixed(100 * (times - 1), 1)}% larger` : `${fixed(times, 1)} times as large`;
}
