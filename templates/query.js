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

/** @type {(text: string) => number | string} */
const numberOrText = (text) => {
  const number = Number(text.replaceAll("−", "-").replace(/^\s*(-?)(inf|∞)\s*$/, "$1Infinity"));
  return text.trim() === "" || Number.isNaN(number) ? text.trim() : number;
};

/** @type {(term: Term) => (text: string) => boolean} */
const conditionOf = ({ sign, value }) => {
  const wanted = numberOrText(value);
  return (text) => {
    const own = numberOrText(normal(text));
    if (sign === "=" || sign === "==") return own === wanted;
    if (sign === "!=") return own !== wanted;
    if (typeof own !== "number" || typeof wanted !== "number") return false;
    return (sign.endsWith("=") && own === wanted) || (sign.startsWith("<") ? own < wanted : own > wanted);
  };
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
