// @ts-check
// What the filter of a table and the search of the index share. Every page reads well without scripts.

/**
 * A word to look for, or a condition such as `n=3` or `gap>100`.
 * @typedef {object} Term
 * @property {string} text All of it, without quotes.
 * @property {string} key Empty for a word.
 * @property {string} sign
 * @property {string} value
 */

/** @type {(text: string) => string} */
const normal = (text) => text.toLowerCase().replace(/[_\s]+/g, " ").replaceAll("−", "-").trim();

/**
 * Spaces and commas part the terms, unless they stand in double quotes.
 * @type {(query: string) => Term[]}
 */
const termsOf = (query) =>
  (query.replace(/\s*([!<>=]?=|[<>])\s*/g, "$1").match(/(?:"[^"]*"?|[^\s,"])+/g) ?? []).map((word) => {
    const text = normal(word.replaceAll('"', ""));
    const [, key = "", sign = "", value = ""] = text.match(/^([^!<>=]+)([!<>=]?=|[<>])(.*)$/) ?? [];
    return { text, key, sign, value };
  });

/**
 * Whole numbers stay exact.
 * @type {(text: string) => bigint | number | string}
 */
const numberOrText = (text) => {
  const plain = text.trim().replaceAll("−", "-");
  if (/^-?\d+$/.test(plain)) return BigInt(plain);
  const number = Number(plain.replace(/^(-?)(inf|∞)$/, "$1Infinity"));
  return text.trim() === "" || Number.isNaN(number) ? text.trim() : number;
};

/** @type {(term: Term) => (text: string) => boolean} */
const conditionOf = ({ sign, value }) => {
  const wanted = numberOrText(value);
  return (text) => {
    const own = numberOrText(normal(text));
    const isText = typeof own === "string" || typeof wanted === "string";
    const isEqual = isText ? own === wanted : own == wanted;
    if (sign === "=" || sign === "==") return isEqual;
    if (sign === "!=") return !isEqual;
    return !isText && ((sign.endsWith("=") && isEqual) || (sign.startsWith("<") ? own < wanted : own > wanted));
  };
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
