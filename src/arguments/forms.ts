/**
 * The types of a caller's data, checked at run time. A form gives its value back as the code behind it expects it, and
 * copies no array of numbers that it need not. Whether the parts agree is checked where they are used.
 */

export type Form<Value> = (value: unknown) => Value;

/** A value of the wrong type. Its path grows as it is thrown outwards. */
class Misfit {
  path = '';

  constructor(
    readonly expected: string,
    readonly found: unknown,
  ) {}
}

function misfit(expected: string, found: unknown): never {
  throw new Misfit(expected, found);
}

function at<Value>(key: string | number, form: Form<Value>, value: unknown): Value {
  try {
    return form(value);
  } catch (error) {
    if (error instanceof Misfit) error.path = (typeof key === 'number' ? `[${key}]` : `.${key}`) + error.path;
    throw error;
  }
}

/** @param refuse Is told what is wrong, as in `mesh.cells[3] must be a number, not null`. */
export function fitted<Value>(
  name: string,
  form: Form<Value>,
  value: unknown,
  refuse: (cause: string) => never,
): Value {
  try {
    return form(value);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    refuse(`${name}${error.path} must be ${error.expected}, not ${shown(error.found)}`);
  }
}

const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
const withArticle = (noun: string): string => `${/^[AEIO]/.test(noun) ? 'an' : 'a'} ${noun}`;

/** No array, map or promise. */
export const isRecord = (value: unknown): value is Record<string, unknown> => classOf(value) === 'Object';

/** A value in a message. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Error) return String(value);
  if (Array.isArray(value) && value.length <= 4 && value.every((x) => typeof x === 'number'))
    return `[${value.join(', ')}]`;
  if (ArrayBuffer.isView(value) && isDetached(value)) return 'an array whose buffer was transferred';
  return isRecord(value)
    ? 'an object'
    : Array.isArray(value)
      ? `an array of length ${value.length}`
      : withArticle(classOf(value));
}

function isDetached({ buffer }: ArrayBufferView): boolean {
  try {
    new Uint8Array(buffer);
    return false;
  } catch {
    return true;
  }
}

export const number: Form<number> = (value) => (typeof value === 'number' ? value : misfit('a number', value));
export const text: Form<string> = (value) => (typeof value === 'string' ? value : misfit('a string', value));

/** Those values of a form that hold. */
export const such =
  <Value>(form: Form<Value>, holds: (value: Value) => boolean, expected: string): Form<Value> =>
  (value) => {
    const fit = form(value);
    return holds(fit) ? fit : misfit(expected, fit);
  };

export const oneOf =
  <const Value>(...choices: Value[]): Form<Value> =>
  (value) =>
    choices.includes(value as Value) ? (value as Value) : misfit(choices.map(shown).join(' or '), value);

export const optional =
  <Value>(form: Form<Value>): Form<Value | undefined> =>
  (value) =>
    value === undefined ? undefined : form(value);

/** An array of numbers, plain or typed. */
export const numbers: Form<ArrayLike<number>> = (value) => {
  if (Array.isArray(value)) {
    const bad = value.findIndex((item) => typeof item !== 'number');
    if (bad >= 0)
      at(bad, (item) => misfit(Array.isArray(item) ? 'a number of a flat array' : 'a number', item), value[bad]);
    return value;
  }
  const isTyped = ArrayBuffer.isView(value) && /^(Int|Uint|Float)/.test(classOf(value)) && !isDetached(value);
  return isTyped ? (value as Float64Array) : misfit('a flat array of numbers', value);
};

/** Any array of numbers, as a plain one. */
export const plainNumbers: Form<number[]> = (value) =>
  Array.isArray(value) ? (numbers(value) as number[]) : Array.from(numbers(value));

export const pair = such(plainNumbers, ({ length }) => length === 2, 'two numbers') as Form<[number, number]>;

type Typed = Float64Array | Int32Array | Uint8Array;
type TypedClass<Items> = (new (items: ArrayLike<number>) => Items) & { name: string };

/** Any array of numbers that this class can hold, as one of it. */
export const storedAs =
  <Items extends Typed>(Class: TypedClass<Items>): Form<Items> =>
  (value) => {
    const given = numbers(value);
    if (given.constructor === Class) return given as Items;
    const stored = new Class(given);
    const bad = stored.findIndex((item, i) => item !== given[i] && !Object.is(item, given[i]));
    return bad < 0
      ? stored
      : at(bad, (item) => misfit(`a number that ${withArticle(Class.name)} holds`, item), given[bad]);
  };

/** An array of this very class. */
export const exactly =
  <Items extends Typed>(Class: TypedClass<Items>): Form<Items> =>
  (value) =>
    classOf(value) === Class.name ? storedAs(Class)(value) : misfit(withArticle(Class.name), value);

export const listOf =
  <Item>(form: Form<Item>): Form<Item[]> =>
  (value) =>
    Array.isArray(value) ? Array.from(value, (item, i) => at(i, form, item)) : misfit('an array', value);

export const tableOf =
  <Item>(form: Form<Item>): Form<Record<string, Item>> =>
  (value) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, at(key, form, item)]))
      : misfit('an object', value);

export type Members<Value> = { [Key in keyof Required<Value>]: Form<Value[Key]> };

/** An object with these members. Its others are left behind, as they might not pass to another thread. */
export function record<Value>(members: Members<Value>): Form<Value> {
  const forms = Object.entries<Form<unknown>>(members);
  return (value) => {
    if (!isRecord(value)) misfit('an object', value);
    const copy: Record<string, unknown> = {};
    for (const [key, form] of forms) {
      const member = at(key, form, value[key]);
      if (member !== undefined) copy[key] = member;
    }
    return copy as Value;
  };
}

/** An object whose member `key` says which form it has. */
export function variants<Value>(key: string, forms: Map<unknown, Form<Value>>): Form<Value> {
  const choice = oneOf(...forms.keys());
  return (value) => (isRecord(value) ? forms.get(at(key, choice, value[key]))!(value) : misfit('an object', value));
}
