/* Answers requests on standard input with the C header. A request is two uint32 (0 to decode, or else the index size
 * to unpair; then the size in bytes) and the bytes. An answer is the status, the size in bytes, and the indices.
 * Every buffer has its exact size, so that the sanitizers see a step past its end. */
#include "../../integrations/c/meshpack_indices.h"
#include <stdio.h>

int main(void) {
  uint32_t request[2];
  while (fread(request, 4, 2, stdin) == 2) {
    void *bytes = malloc(request[1]), *indices = NULL;
    if (fread(bytes, 1, request[1], stdin) != request[1]) return 2;
    meshpack_indices_info info = {0, request[0]};
    size_t paired = request[0] ? request[1] / request[0] : 0;
    meshpack_status status = request[0] ? meshpack_unpair_triangles(NULL, 0, &info.index_count, bytes, paired, request[0])
                                        : meshpack_read_indices_info(&info, bytes, request[1]);
    if (status == MESHPACK_OK) {
      indices = malloc(info.index_count * info.index_size);
      status = request[0] ? meshpack_unpair_triangles(indices, info.index_count, &info.index_count, bytes, paired, request[0])
                          : meshpack_decode_indices(indices, info.index_count, info.index_size, bytes, request[1]);
    }
    uint32_t answer[2] = {status, status == MESHPACK_OK ? (uint32_t)(info.index_count * info.index_size) : 0};
    fwrite(answer, 4, 2, stdout);
    if (answer[1] > 0) fwrite(indices, 1, answer[1], stdout);
    free(bytes);
    free(indices);
  }
  return 0;
}
