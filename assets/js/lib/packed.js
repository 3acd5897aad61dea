// Long arrays travel as base64 of their little-endian bytes.

/**
 * @template {Int32ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor} [Kind=Int32ArrayConstructor]
 * @param {string} text
 * @param {Kind} [Kind]
 * @returns {InstanceType<Kind>}
 */
export function unpack(text, Kind) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return /** @type {InstanceType<Kind>} */ (
    new /** @type {Int32ArrayConstructor} */ (Kind ?? Int32Array)(bytes.buffer)
  );
}
