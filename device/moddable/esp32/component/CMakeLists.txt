# The C that ESP-IDF compiles itself, with its own headers and definitions. C that XS calls is in manifest.json.
set(tls digest.c handshake.c policy.c records.c roots.c)
list(TRANSFORM tls PREPEND "${CMAKE_CURRENT_LIST_DIR}/../../tls/c/")
idf_component_register(SRCS "${CMAKE_CURRENT_LIST_DIR}/no-nvs.c" ${tls} PRIV_REQUIRES mbedtls nvs_flash)
target_link_libraries(${COMPONENT_LIB} INTERFACE "-Wl,--wrap=nvs_flash_init" "-u __wrap_nvs_flash_init")
# See board/c/pattern-data.c.
target_link_libraries(${COMPONENT_LIB} INTERFACE "-Wl,--wrap=fxAllocateRegExpData")
