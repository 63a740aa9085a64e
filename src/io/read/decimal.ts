const [PLUS, MINUS, POINT, ZERO, LETTER_D, LETTER_E] = Buffer.from('+-.0de');
/** Set in an ASCII letter, this bit makes it lower case. */
export const LOWER_CASE = 0x20;

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/** The double nearest to the decimal number in `start..end`, or NaN. The exponent may be Fortran's `D`. */
export function parseDecimal(bytes: Buffer, start: number, end: number): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  let at = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    if (isDigit(bytes[at])) {
      mantissa = 10 * mantissa + (bytes[at] - ZERO);
      digits++;
    } else if (bytes[at] === POINT && point < 0) point = digits;
    else break;
  }
  if (digits === 0) return NaN;
  let power = point < 0 ? 0 : point - digits;
  let fortran = false;
  if (at < end) {
    const letter = bytes[at++] | LOWER_CASE;
    fortran = letter === LETTER_D;
    if (!fortran && letter !== LETTER_E) return NaN;
    power += parseExponent(bytes, at, end);
    if (Number.isNaN(power)) return NaN;
  }
  // One operation on two exact doubles rounds correctly (Clinger's fast path).
  if (mantissa <= Number.MAX_SAFE_INTEGER && Math.abs(power) < POWERS.length) {
    return sign * (power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power]);
  }
  const text = bytes.toString('latin1', start, end);
  return Number(fortran ? text.replace(/d/i, 'e') : text);
}

function parseExponent(bytes: Buffer, start: number, end: number): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  let at = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
  let value = at < end ? 0 : NaN;
  for (; at < end; at++) value = isDigit(bytes[at]) ? 10 * value + (bytes[at] - ZERO) : NaN;
  return sign * value;
}

/** Where the number that starts here ends. Unless it is `fractional`, that is after its first run of digits. */
export function endOfDecimal(bytes: Buffer, at: number, fractional: boolean): number {
  if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
  while (isDigit(bytes[at])) at++;
  if (!fractional) return at;
  if (bytes[at] === POINT) for (at++; isDigit(bytes[at]);) at++;
  const letter = bytes[at] | LOWER_CASE;
  let end = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1;
  if ((letter !== LETTER_E && letter !== LETTER_D) || !isDigit(bytes[end])) return at;
  while (isDigit(bytes[end])) end++;
  return end;
}
