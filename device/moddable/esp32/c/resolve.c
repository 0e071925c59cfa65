// Looks up a host's address. lwIP's resolver may be called only on lwIP's own task.
#include "xsmc.h"
#include "xsHost.h"

#include <stdlib.h>
#include <string.h>

#include "lwip/dns.h"
#include "lwip/tcpip.h"
#include "lwip/timeouts.h"

enum { RETRY_MS = 10 };

typedef struct {
  xsMachine *machine;
  xsSlot done;
  char address[IP4ADDR_STRLEN_MAX];
  char host[];
} lookup;

static void deliver(void *machine, void *context, uint8_t *message, uint16_t length) {
  lookup *question = context;
  xsBeginHost(machine);
  xsmcVars(1);
  xsVar(0) = xsAccess(question->done);
  xsForget(question->done);
  if (question->address[0]) xsmcSetString(xsResult, question->address);
  free(question);
  xsCallFunction1(xsVar(0), xsGlobal, xsResult);
  xsEndHost(machine);
}

// Never waits for room in the machine's queue: lwIP holds its lock here, and the machine may be waiting for that.
static void post(void *context) {
  lookup *question = context;
  if (modMessagePostToMachineFromISR(question->machine, deliver, question) != 0) sys_timeout(RETRY_MS, post, question);
}

static void on_found(const char *host, const ip_addr_t *address, void *context) {
  lookup *question = context;
  if (address) ipaddr_ntoa_r(address, question->address, sizeof question->address);
  post(question);
}

static void ask(void *context) {
  lookup *question = context;
  ip_addr_t address;
  err_t result = dns_gethostbyname(question->host, &address, on_found, question);
  if (result != ERR_INPROGRESS) on_found(question->host, result == ERR_OK ? &address : NULL, question);
}

void xs_resolve(xsMachine *the) {
  const char *host = xsmcToString(xsArg(0));
  lookup *question = calloc(1, sizeof *question + strlen(host) + 1);
  if (!question) xsUnknownError("no memory for a lookup");
  strcpy(question->host, host);
  question->machine = the;
  question->done = xsArg(1);
  xsRemember(question->done);
  if (tcpip_callback(ask, question) == ERR_OK) return;
  xsForget(question->done);
  free(question);
  xsUnknownError("no memory for a lookup");
}
