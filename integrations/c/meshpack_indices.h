/* Decodes and unpairs the index buffers of meshpack. C99 or C++, with no dependency. MIT licence.
 *
 *   meshpack_indices_info info;
 *   if (meshpack_read_indices_info(&info, bytes, size) != MESHPACK_OK) ...
 *   void *indices = malloc(info.index_count * info.index_size);
 *   if (meshpack_decode_indices(indices, info.index_count, info.index_size, bytes, size) != MESHPACK_OK) ...
 *
 * Damaged input gives an error or wrong indices, and never a read or write out of bounds. Check the indices against
 * your vertex count before you draw input that you do not trust. The format is in codecs/gpu/spec.md.
 *
 * A decode allocates under 1 MB, and up to 16 bytes a triangle, and frees them. To use your own allocator, define
 * MESHPACK_CALLOC(count, size) and MESHPACK_FREE(pointer). There is no global state.
 */
#ifndef MESHPACK_INDICES_H
#define MESHPACK_INDICES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifndef MESHPACK_CALLOC
#include <stdlib.h>
#define MESHPACK_CALLOC calloc
#define MESHPACK_FREE free
#endif

typedef enum {
  MESHPACK_OK = 0,
  MESHPACK_DAMAGED,       /* The input is damaged or cut short. */
  MESHPACK_NEWER_VERSION, /* A later meshpack wrote it. */
  MESHPACK_BAD_OUTPUT,    /* The output has the wrong count, or an index size that is too small or not 2 or 4. */
  MESHPACK_NO_MEMORY
} meshpack_status;

typedef struct {
  size_t index_count; /* Three for each triangle. */
  size_t index_size;  /* 2 or 4 bytes, as the buffer had when it was encoded. */
} meshpack_indices_info;

/* The public functions are at the end. Names that start with mpk_ are private. */

static inline uint32_t mpk_get(const void *indices, size_t index_size, size_t at) {
  return index_size == 2 ? ((const uint16_t *)indices)[at] : ((const uint32_t *)indices)[at];
}

static inline void mpk_set(void *indices, size_t index_size, size_t at, uint32_t vertex) {
  if (index_size == 2) ((uint16_t *)indices)[at] = (uint16_t)vertex;
  else ((uint32_t *)indices)[at] = vertex;
}

static inline uint32_t mpk_little(const uint8_t *bytes, int count) {
  uint32_t value = 0;
  while (count-- > 0) value = value << 8 | bytes[count];
  return value;
}

static inline uint32_t mpk_crc32(const uint8_t *bytes, size_t size) {
  uint32_t table[16], crc = 0xffffffffu;
  for (uint32_t i = 0; i < 16; i++) {
    table[i] = i;
    for (int bit = 0; bit < 4; bit++) table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320u : 0);
  }
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    crc = crc >> 4 ^ table[crc & 15];
    crc = crc >> 4 ^ table[crc & 15];
  }
  return ~crc;
}

static inline uint32_t mpk_unzigzag(uint32_t value) { return value >> 1 ^ (0u - (value & 1)); }

static inline uint32_t mpk_bit_length(size_t value) {
  uint32_t length = 0;
  for (; value > 0; value >>= 1) length++;
  return length;
}

/* ---- The border, which both versions have. Vertices wrap, and compare as signed numbers. ---- */

typedef struct { uint32_t start, end; } mpk_gate;

typedef struct {
  mpk_gate gates[32];
  uint32_t gate_count, fresh, last, link_mask;
  uint32_t after[1 << 16], before[1 << 16];
} mpk_border;

static inline void mpk_link(mpk_border *border, uint32_t start, uint32_t end) {
  border->gates[0].start = border->before[end & border->link_mask] = start;
  border->gates[0].end = border->after[start & border->link_mask] = end;
}

static inline void mpk_open(mpk_border *border, uint32_t start, uint32_t end) {
  memmove(border->gates + 1, border->gates, (border->gate_count - 1) * sizeof(mpk_gate));
  mpk_link(border, start, end);
}

/* Takes the gate at `depth` out, and puts `heir` last. */
static inline void mpk_remove(mpk_border *border, uint32_t depth, mpk_gate heir) {
  memmove(border->gates + depth, border->gates + depth + 1, (border->gate_count - 1 - depth) * sizeof(mpk_gate));
  border->gates[border->gate_count - 1] = heir;
}

static inline uint32_t mpk_after(const mpk_border *border, uint32_t v) { return border->after[v & border->link_mask]; }
static inline uint32_t mpk_before(const mpk_border *border, uint32_t v) { return border->before[v & border->link_mask]; }

static inline uint32_t mpk_see(mpk_border *border, uint32_t vertex) {
  if ((vertex ^ 0x80000000u) >= (border->fresh ^ 0x80000000u)) border->fresh = vertex + 1;
  return vertex;
}

/* The vertex that a symbol below 5 + 2 * gate_count names, beside the edge from p to q. */
static inline uint32_t mpk_predict(const mpk_border *border, uint32_t symbol, uint32_t p, uint32_t q) {
  switch (symbol) {
    case 0: return border->fresh;
    case 1: return mpk_after(border, q);
    case 2: return mpk_before(border, p);
    case 3: return mpk_after(border, mpk_after(border, q));
    case 4: return mpk_before(border, mpk_before(border, p));
    default: return symbol & 1 ? border->gates[(symbol - 5) / 2].start : border->gates[(symbol - 5) / 2].end;
  }
}

static inline uint32_t mpk_add_difference(mpk_border *border, uint32_t base, uint32_t p, uint32_t q, uint32_t difference) {
  return border->last = (base == 0 ? p : base == 1 ? q : border->last) + difference;
}

typedef struct {
  void *indices;
  size_t index_size, triangle_count;
} mpk_output;

static inline void mpk_put(const mpk_output *out, size_t triangle, uint32_t rotation, uint32_t a, uint32_t b, uint32_t c) {
  mpk_set(out->indices, out->index_size, 3 * triangle + rotation % 3, a);
  mpk_set(out->indices, out->index_size, 3 * triangle + (rotation + 1) % 3, b);
  mpk_set(out->indices, out->index_size, 3 * triangle + (rotation + 2) % 3, c);
}

/* ---- Version 1. A fault sets `failed`, and reading then goes on within bounds. ---- */

typedef struct {
  mpk_border border;
  const uint8_t *at, *end;
  uint32_t state, precision;
  int failed;
  uint32_t slots[50 << 11]; /* frequency << 19 | place among the symbol's slots << 8 | symbol */
  uint8_t guesses[4096];
} mpk_v1;

static inline void mpk_v1_refill(mpk_v1 *d, uint32_t state) {
  d->state = state;
  if (state >= 1u << 15) return;
  if (d->end - d->at < 2) d->failed = 1;
  else d->state = state << 16 | mpk_little((d->at += 2) - 2, 2);
}

static inline uint32_t mpk_v1_bits(mpk_v1 *d, uint32_t count) {
  uint32_t value = 0;
  for (uint32_t done = 0; done < count; done += 15) {
    uint32_t part = count - done < 15 ? count - done : 15;
    value |= (d->state & ((1u << part) - 1)) << done;
    mpk_v1_refill(d, d->state >> part);
  }
  return value;
}

static inline uint32_t mpk_v1_gamma(mpk_v1 *d) {
  uint32_t width = 0;
  while (width <= 11 && !mpk_v1_bits(d, 1)) width++;
  if (width > 11) d->failed = 1;
  return 1u << width | mpk_v1_bits(d, width);
}

static inline uint32_t mpk_v1_symbol(mpk_v1 *d, uint32_t context) {
  uint32_t slot = d->slots[context << d->precision | (d->state & ((1u << d->precision) - 1))];
  mpk_v1_refill(d, (slot >> 19) * (d->state >> d->precision) + (slot >> 8 & 0x7ff));
  return slot & 255;
}

static inline void mpk_v1_tables(mpk_v1 *d) {
  d->precision = 8 + mpk_v1_bits(d, 2);
  for (uint32_t context = 0; context < 50; context++) {
    if (!mpk_v1_bits(d, 1)) continue;
    uint32_t slot = context << d->precision, end = (context + 1) << d->precision, symbol = 0xffffffffu;
    while (slot < end) {
      symbol += mpk_v1_gamma(d);
      uint32_t frequency = mpk_v1_gamma(d);
      if ((d->failed |= symbol > 255 || slot + frequency > end)) return;
      for (uint32_t place = 0; place < frequency; place++) d->slots[slot++] = frequency << 19 | place << 8 | symbol;
    }
  }
}

static inline uint32_t mpk_v1_vertex(mpk_v1 *d, uint32_t context, uint32_t p, uint32_t q) {
  uint32_t symbol = mpk_v1_symbol(d, context);
  if (symbol < 69) return mpk_see(&d->border, mpk_predict(&d->border, symbol, p, q));
  uint32_t width = (symbol - 69) / 3;
  if ((d->failed |= width > 32)) return 0;
  uint32_t zigzag = width < 2 ? width : 1u << (width - 1) | mpk_v1_bits(d, width - 1);
  return mpk_see(&d->border, mpk_add_difference(&d->border, (symbol - 69) % 3, p, q, mpk_unzigzag(zigzag)));
}

static inline int mpk_v1_decode(mpk_v1 *d, const mpk_output *out, const uint8_t *at, const uint8_t *end, int exact) {
  mpk_border *border = &d->border;
  uint32_t context = 0, hash = 0, streak = 0, rotation = 0, link_bits = mpk_bit_length(out->triangle_count);
  if (end - at < 4) return 0;
  border->gate_count = 32;
  border->link_mask = (1u << (link_bits < 16 ? link_bits : 16)) - 1;
  d->state = mpk_little(at, 4);
  d->at = at + 4;
  d->end = end;
  mpk_v1_tables(d);
  for (size_t triangle = 0; triangle < out->triangle_count && !d->failed; triangle++) {
    uint32_t symbol = mpk_v1_symbol(d, context), depth = symbol >> 2, kind = symbol & 3;
    uint32_t a = border->gates[depth % 32].start, b = border->gates[depth % 32].end;
    if (depth >= 32) {
      a = mpk_v1_vertex(d, 35, a, b);
      b = mpk_v1_vertex(d, 36, a, a);
    }
    uint32_t c = kind == 3 ? mpk_v1_vertex(d, depth < 32 ? 34 : 37, a, b) : mpk_see(border, mpk_predict(border, kind, a, b));
    if (exact && depth < 32 && (rotation = mpk_v1_symbol(d, 38 + 4 * rotation + kind)) > 2) return 0;
    mpk_put(out, triangle, depth < 32 ? rotation : 0, a, b, c);

    int closes_before = mpk_before(border, a) == c, closes_after = mpk_after(border, b) == c;
    if (depth < 32) mpk_remove(border, depth, border->gates[0]);
    else if (mpk_after(border, a) != b) mpk_open(border, b, a);
    if (!closes_before) mpk_open(border, a, c);
    if (!closes_after) mpk_open(border, c, b);

    uint32_t group = symbol < 12 ? symbol : depth < 32 ? 12 + kind : 16;
    streak = d->guesses[hash >> 20] == group ? streak + 1 : 0;
    d->guesses[hash >> 20] = (uint8_t)group;
    hash = (4 * hash + group + 1) * 0x2c1b3c6du;
    context = streak < 8 ? group : 17u + d->guesses[hash >> 20];
  }
  return !d->failed && d->state == 1u << 15;
}

/* ---- Version 2: a chain of symbols gives a script, and the script gives the triangles. ---- */

typedef struct {
  mpk_border border;
  const uint8_t *bytes, *word, *words_end;
  uint64_t bit, bit_count;
  uint32_t states[2], precision;
  int failed;
  uint8_t table_of[16 << 8];
  uint8_t symbols[64 << 12];
  uint16_t frequencies[64 << 8], firsts[64 << 8];
  uint8_t *script;
  size_t length, at;
} mpk_v2;

static inline uint32_t mpk_v2_bits(mpk_v2 *d, uint32_t count) {
  if ((d->failed |= d->bit + count > d->bit_count)) return 0;
  int size = (int)(((d->bit & 7) + count + 7) >> 3);
  uint64_t window = 0;
  while (size-- > 0) window = window << 8 | d->bytes[(d->bit >> 3) + (uint64_t)size];
  window = window >> (d->bit & 7) & (((uint64_t)1 << count) - 1);
  d->bit += count;
  return (uint32_t)window;
}

static inline uint32_t mpk_v2_number(mpk_v2 *d, uint32_t limit) {
  uint32_t zeros = 0;
  while (zeros < 32 && !mpk_v2_bits(d, 1)) zeros++;
  uint64_t value = ((uint64_t)1 << zeros) - 1 + mpk_v2_bits(d, zeros);
  return (d->failed |= zeros == 32 || value > limit) ? 0 : (uint32_t)value;
}

/* Replaces weights by frequencies that follow their squares, and add up to 2^precision. */
static inline void mpk_v2_frequencies(mpk_v2 *d, uint16_t *weights) {
  uint32_t total = 0;
  int32_t spare = 1 << d->precision;
  for (int i = 0; i < 256; i++) total += (uint32_t)weights[i] * weights[i];
  if ((d->failed |= total == 0)) return;
  for (int i = 0; i < 256; i++) {
    uint64_t share = (((uint64_t)weights[i] * weights[i] << d->precision) + total / 2) / total;
    spare -= weights[i] = (uint16_t)(share == 0 && weights[i] > 0 ? 1 : share);
  }
  while (spare != 0) {
    int largest = 0;
    for (int i = 1; i < 256; i++) if (weights[i] > weights[largest]) largest = i;
    int32_t least = -1 - weights[largest] / 8, change = spare > least ? spare : least;
    weights[largest] = (uint16_t)(weights[largest] + change);
    spare -= change;
  }
}

static inline void mpk_v2_table(mpk_v2 *d, uint32_t table) {
  uint16_t *frequencies = d->frequencies + 256 * table;
  uint32_t count = mpk_v2_number(d, 256), weight = 0, slot = 0;
  if (count == 0) return;
  for (uint32_t symbol = mpk_v2_number(d, count - 1); symbol < count; symbol++) {
    weight += mpk_unzigzag(mpk_v2_number(d, 2048));
    if ((d->failed |= weight > 1023)) return;
    frequencies[symbol] = (uint16_t)weight;
    if (weight == 0) symbol += mpk_v2_number(d, count - 1 - symbol);
  }
  mpk_v2_frequencies(d, frequencies);
  for (uint32_t symbol = 0; symbol < 256 && !d->failed; slot += frequencies[symbol++]) {
    d->firsts[256 * table + symbol] = (uint16_t)slot;
    memset(d->symbols + (table << d->precision) + slot, (int)symbol, frequencies[symbol]);
  }
}

static inline void mpk_v2_open_chain(mpk_v2 *d) {
  uint32_t rows = 1 + mpk_v2_bits(d, 4), tables = rows + mpk_v2_number(d, 64 - rows);
  for (uint32_t row = 0; row < 16; row++) memset(d->table_of + 256 * row, (int)(row < rows ? row : rows - 1), 256);
  for (uint32_t table = rows; table < tables; table++) d->table_of[mpk_v2_bits(d, 12)] = (uint8_t)table;
  d->precision = 8 + mpk_v2_number(d, 4);
  for (uint32_t table = 0; table < tables; table++) mpk_v2_table(d, table);
  uint64_t size = 2 * (uint64_t)mpk_v2_number(d, 1u << 30), start = (d->bit + 7) >> 3;
  if ((d->failed |= 8 * (start + size) > d->bit_count || (size > 0 && size < 8))) return;
  d->bit = 8 * (start + size);
  d->word = d->bytes + start;
  d->words_end = d->word + size;
  for (int i = 0; i < 2; i++) d->states[i] = size > 0 ? mpk_little((d->word += 4) - 4, 4) : 1u << 16;
}

static inline uint32_t mpk_v2_symbol(mpk_v2 *d, uint32_t row, uint32_t previous) {
  uint32_t table = d->table_of[256 * row + previous], slot = d->states[0] & ((1u << d->precision) - 1);
  uint32_t symbol = d->symbols[(table << d->precision) + slot], entry = 256 * table + symbol;
  uint32_t state = d->frequencies[entry] * (d->states[0] >> d->precision) + slot - d->firsts[entry];
  if (state < 1u << 16 && !(d->failed |= d->word == d->words_end)) state = state << 16 | mpk_little((d->word += 2) - 2, 2);
  d->states[0] = d->states[1];
  d->states[1] = state;
  return symbol;
}

/* The script has room for one triangle, of 16 bytes, past its length. */
static inline int mpk_v2_read_script(mpk_v2 *d) {
  uint32_t symbol = 0, distance = 0;
  size_t at = 0;
  while (at < d->length && !d->failed) {
    symbol = mpk_v2_symbol(d, 0, symbol);
    if (symbol >= 194) {
      uint64_t end = (uint64_t)at + 8 + mpk_v2_number(d, (uint32_t)d->length);
      if (symbol == 194) distance = mpk_v2_bits(d, mpk_v2_bits(d, 5));
      if (end > d->length || distance == 0 || distance > at) return 0;
      for (; at < end; at++) d->script[at] = d->script[at - distance];
      continue;
    }
    d->script[at++] = (uint8_t)symbol;
    uint32_t row = symbol == 192 ? 2 : 1, end_row = symbol == 192 ? 5 : symbol < 192 && (symbol & 3) == 3 ? 2 : 1;
    for (; row < end_row; row++) {
      d->script[at++] = (uint8_t)(symbol = mpk_v2_symbol(d, row, symbol));
      if (symbol < 37) continue;
      uint32_t width = (symbol - 37) / 4;
      if (width > 32) return 0;
      uint32_t difference = mpk_unzigzag(width < 2 ? width : 1u << (width - 1) | mpk_v2_bits(d, width - 1));
      for (int i = 0; i < 4; i++) d->script[at++] = (uint8_t)(difference >> 8 * i);
    }
  }
  return !d->failed && at == d->length && d->word == d->words_end && d->states[0] == 1u << 16 && d->states[1] == 1u << 16;
}

static inline uint32_t mpk_v2_vertex(mpk_v2 *d, uint32_t p, uint32_t q) {
  uint32_t symbol = d->script[d->at++];
  if (symbol < 37) return mpk_see(&d->border, mpk_predict(&d->border, symbol, p, q));
  uint32_t difference = mpk_little(d->script + (d->at += 4) - 4, 4);
  return mpk_see(&d->border, mpk_add_difference(&d->border, (symbol - 37) & 3, p, q, difference));
}

static inline int mpk_v2_play(mpk_v2 *d, const mpk_output *out) {
  mpk_border *border = &d->border;
  uint32_t link_bits = mpk_bit_length(out->triangle_count);
  border->gate_count = 16;
  border->link_mask = (4u << (link_bits < 12 ? link_bits : 12)) - 1;
  for (size_t triangle = 0; triangle < out->triangle_count; triangle++) {
    if (d->at >= d->length) return 0;
    uint32_t symbol = d->script[d->at++], kind = symbol & 3, a = border->fresh, b = a + 1, c = a + 2;
    if (symbol >= 192) {
      if (symbol == 193) border->fresh += 3;
      else {
        a = mpk_v2_vertex(d, border->gates[0].start, border->gates[0].end);
        b = mpk_v2_vertex(d, a, a);
        c = mpk_v2_vertex(d, a, b);
      }
      mpk_open(border, b, a);
      mpk_open(border, a, c);
      mpk_open(border, c, b);
    } else {
      uint32_t depth = symbol >> 2 & 15;
      mpk_gate gate = border->gates[depth];
      memmove(border->gates + 1, border->gates, depth * sizeof gate);
      border->gates[0] = gate;
      a = gate.start;
      b = gate.end;
      c = kind == 0 ? border->fresh++ : kind == 3 ? mpk_v2_vertex(d, a, b) : mpk_predict(border, kind, a, b);
      if (kind == 0 || kind == 3) {
        mpk_link(border, a, c);
        mpk_open(border, c, b);
      } else if (mpk_after(border, b) == mpk_before(border, a)) mpk_remove(border, 0, gate);
      else mpk_link(border, kind == 1 ? a : c, kind == 1 ? c : b);
    }
    mpk_put(out, triangle, symbol >> 6, a, b, c);
  }
  return d->at == d->length;
}

static inline meshpack_status mpk_v2_decode(mpk_v2 *d, const mpk_output *out, const uint8_t *at, const uint8_t *end) {
  d->bytes = at;
  d->bit_count = 8 * (uint64_t)(end - at);
  d->length = mpk_v2_number(d, 0xffffffe0u);
  mpk_v2_open_chain(d);
  if (d->failed || d->length > 16 * (uint64_t)out->triangle_count) return MESHPACK_DAMAGED;
  if (!(d->script = (uint8_t *)MESHPACK_CALLOC(d->length + 16, 1))) return MESHPACK_NO_MEMORY;
  int is_sound = mpk_v2_read_script(d) && mpk_v2_play(d, out);
  MESHPACK_FREE(d->script);
  return is_sound ? MESHPACK_OK : MESHPACK_DAMAGED;
}

/* Checks the header and the checksum, and finds where the stream starts. */
static inline meshpack_status mpk_header(meshpack_indices_info *info, const uint8_t *bytes, size_t size, size_t *at) {
  uint64_t count = 0;
  if (size < 7 || mpk_crc32(bytes, size - 4) != mpk_little(bytes + size - 4, 4)) return MESHPACK_DAMAGED;
  if (bytes[0] > 2) return MESHPACK_NEWER_VERSION;
  for (*at = 2; *at == 2 || bytes[*at - 1] & 128; ++*at) {
    if (*at == size - 4 || *at > 8) return MESHPACK_DAMAGED;
    count |= (uint64_t)(bytes[*at] & 127) << 7 * (*at - 2);
  }
  if (bytes[0] == 0 || bytes[1] > 3 || count > 256 * (uint64_t)(size - 4)) return MESHPACK_DAMAGED;
  if (count > SIZE_MAX / 16) return MESHPACK_NO_MEMORY;
  info->index_count = 3 * (size_t)count;
  info->index_size = bytes[1] & 1 ? 4 : 2;
  return MESHPACK_OK;
}

/* ---- The public functions. ---- */

/* Says how large the indices are that `encodeIndices` packed into these bytes. */
static inline meshpack_status meshpack_read_indices_info(meshpack_indices_info *info, const void *bytes, size_t size) {
  size_t at;
  return mpk_header(info, (const uint8_t *)bytes, size, &at);
}

/* Fills `indices`, which has room for `index_count` of `index_size` bytes. A 16-bit buffer may be read as 32 bits. */
static inline meshpack_status meshpack_decode_indices(void *indices, size_t index_count, size_t index_size,
                                                      const void *bytes, size_t size) {
  const uint8_t *start = (const uint8_t *)bytes;
  meshpack_indices_info info;
  size_t at;
  meshpack_status status = mpk_header(&info, start, size, &at);
  if (status != MESHPACK_OK) return status;
  if (index_count != info.index_count || (index_size != 4 && index_size != info.index_size)) return MESHPACK_BAD_OUTPUT;
  mpk_output out = {indices, index_size, index_count / 3};
  void *decoder = MESHPACK_CALLOC(1, start[0] == 1 ? sizeof(mpk_v1) : sizeof(mpk_v2));
  if (!decoder) return MESHPACK_NO_MEMORY;
  if (start[0] == 2) status = mpk_v2_decode((mpk_v2 *)decoder, &out, start + at, start + size - 4);
  else if (!mpk_v1_decode((mpk_v1 *)decoder, &out, start + at, start + size - 4, start[1] & 2)) status = MESHPACK_DAMAGED;
  MESHPACK_FREE(decoder);
  return status;
}

/* Unpairs what `pairTriangles` gave, and sets `*index_count`. `indices` has room for `capacity`, and 3 / 2 of
 * `paired_count` is always enough. If it is NULL, the indices are only counted. Both buffers have one index size. */
static inline meshpack_status meshpack_unpair_triangles(void *indices, size_t capacity, size_t *index_count,
                                                        const void *paired, size_t paired_count, size_t index_size) {
  mpk_output out = {indices, index_size, 0};
  if (index_size != 2 && index_size != 4) return MESHPACK_BAD_OUTPUT;
  for (size_t at = 0; at < paired_count;) {
    if (paired_count - at < 3) return MESHPACK_DAMAGED;
    uint32_t a = mpk_get(paired, index_size, at), b = mpk_get(paired, index_size, at + 1);
    size_t count = a < b ? 2 : 1;
    if (paired_count - at < 2 + count) return MESHPACK_DAMAGED;
    if (indices && capacity / 3 < out.triangle_count + count) return MESHPACK_BAD_OUTPUT;
    if (indices) mpk_put(&out, out.triangle_count, 0, a, b, mpk_get(paired, index_size, at + 2));
    if (indices && a < b) mpk_put(&out, out.triangle_count + 1, 0, a, mpk_get(paired, index_size, at + 3), b);
    out.triangle_count += count;
    at += 2 + count;
  }
  *index_count = 3 * out.triangle_count;
  return MESHPACK_OK;
}

#endif
