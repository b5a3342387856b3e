// Reads the messages that ssmfas/ui/live/wire.py writes.

const ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, float32: Float32Array };

export function decode(buffer) {
  const headerLength = new DataView(buffer).getUint32(0, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, 4, headerLength));
  return JSON.parse(header, (_, value) => {
    if (!value?.$) return value;
    const [type, offset, count] = value.$;
    return new ARRAYS[type](buffer, 4 + headerLength + offset, count);
  });
}
