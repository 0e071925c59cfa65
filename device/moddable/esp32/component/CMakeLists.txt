# The C that ESP-IDF compiles itself, with its own headers and definitions. C that XS calls is in manifest.json.
set(tls digest.c handshake.c policy.c records.c roots.c)
list(TRANSFORM tls PREPEND "${CMAKE_CURRENT_LIST_DIR}/../../tls/c/")
idf_component_register(SRCS "${CMAKE_CURRENT_LIST_DIR}/left-out.c" ${tls} PRIV_REQUIRES mbedtls nvs_flash)

# Tables of functions link these in, though nothing calls them: the chip has no NVS, and XS prints its own numbers.
foreach(name nvs_open nvs_close nvs_commit nvs_erase_key nvs_get_blob nvs_set_blob nvs_get_i8 nvs_set_i8
             nvs_get_u8 nvs_set_u8 nvs_get_u16 nvs_set_u16 _printf_float _scanf_float)
  target_link_libraries(${COMPONENT_LIB} INTERFACE "-Wl,--wrap=${name},--defsym=__wrap_${name}=left_out")
endforeach()
target_link_libraries(${COMPONENT_LIB} INTERFACE "-Wl,--wrap=nvs_flash_init" "-u left_out")

# See board/c/pattern-data.c and dead-strip.c.
target_link_libraries(${COMPONENT_LIB} INTERFACE "-Wl,--wrap=fxAllocateRegExpData,--wrap=fxAbort")
