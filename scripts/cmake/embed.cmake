# Writes OUTPUT, a C file that holds each of FILES as a string (see src/base/config/embedded.h).
set(arrays "")
set(rows "")
set(index 0)
foreach(path IN LISTS FILES)
  file(READ "${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${path}\", (const char *)file${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"base/config/embedded.h\"\n#include <stddef.h>\n${arrays}"
     "const embedded_file embedded_files[] = {\n${rows}    {NULL, NULL}};\n")
