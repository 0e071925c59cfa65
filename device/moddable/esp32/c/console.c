// The serial port at the board's USB socket: UART 0, and on chips that have one, the built-in USB port too.
#include "xsmc.h"

#include <stdio.h>

#include "driver/uart.h"
#include "soc/soc_caps.h"
#if SOC_USB_SERIAL_JTAG_SUPPORTED
#include "hal/usb_serial_jtag_ll.h"
#endif

// Room for Improv's longest packet, of 266 bytes. The hardware has 128.
enum { RECEIVE_BUFFER_BYTES = 512 };

// Without the driver, the console only sends.
void xs_console_open(xsMachine *the) { uart_driver_install(UART_NUM_0, RECEIVE_BUFFER_BYTES, 0, 0, NULL, 0); }

void xs_console_is_readable(xsMachine *the) {
  size_t count = 0;
  uart_get_buffered_data_len(UART_NUM_0, &count);
#if SOC_USB_SERIAL_JTAG_SUPPORTED
  count += usb_serial_jtag_ll_rxfifo_data_available();
#endif
  xsmcSetBoolean(xsResult, count > 0);
}

void xs_console_read(xsMachine *the) {
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(0), &into, &length);
  int count = uart_read_bytes(UART_NUM_0, into, length, 0);
#if SOC_USB_SERIAL_JTAG_SUPPORTED
  if (count <= 0) count = usb_serial_jtag_ll_read_rxfifo(into, length);
#endif
  xsmcSetInteger(xsResult, count < 0 ? 0 : count);
}

// Standard output leads to both ports, and sdkconfig.defaults keeps it from changing any byte.
void xs_console_write(xsMachine *the) {
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), &bytes, &length);
  fwrite(bytes, 1, length, stdout);
  fflush(stdout);
#if SOC_USB_SERIAL_JTAG_SUPPORTED
  usb_serial_jtag_ll_txfifo_flush();  // By itself, it sends only at the end of a line.
#endif
}

void xs_console_print(xsMachine *the) {
  fputs(xsmcToString(xsArg(0)), stdout);
  puts("\r");
}
