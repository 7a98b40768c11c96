/* An Arduino Uno in simavr. Its serial port is standard input and output. What it sends from pin 3, at
   19200 baud, goes to the file named after the firmware. */

#include <fcntl.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <unistd.h>

enum { HERTZ = 16000000, BIT_CYCLES = HERTZ / 19200 };
static avr_t *avr;
static FILE *printer;
static int line, may_send = 1, level = 1, bit = -1, byte;

static void on_sent(avr_irq_t *irq, uint32_t value, void *unused) { write(line, &value, 1); }
static void on_flow(avr_irq_t *irq, uint32_t value, void *allowed) { may_send = allowed != NULL; }

static avr_cycle_count_t sample(avr_t *avr, avr_cycle_count_t when, void *unused) {
    byte |= level << bit;
    if (++bit < 8) return when + BIT_CYCLES;
    fputc(byte, printer);
    fflush(printer);
    bit = -1;
    return 0;
}

static void on_pin(avr_irq_t *irq, uint32_t value, void *unused) {
    if (level && !(value & 1) && bit < 0 && avr->cycle > HERTZ / 100) {
        bit = byte = 0;
        avr_cycle_timer_register(avr, BIT_CYCLES * 3 / 2, sample, NULL);
    }
    level = value & 1;
}

static avr_irq_t *uart(int which) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which); }
static avr_irq_t *pin(int number) { return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), number); }

int main(int count, char **words) {
    static elf_firmware_t firmware;
    uint32_t no_flags = 0;
    line = dup(1);
    dup2(2, 1); /* simavr talks on standard output */
    if (count != 3 || elf_read_firmware(words[1], &firmware) || !(printer = fopen(words[2], "wb"))) return 1;
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    firmware.frequency = HERTZ;
    avr_load_firmware(avr, &firmware);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_sent, NULL);
    avr_irq_register_notify(uart(UART_IRQ_OUT_XON), on_flow, avr);
    avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_flow, NULL);
    avr_irq_register_notify(pin(3), on_pin, NULL);
    avr_raise_irq(pin(2), 1); /* the button is not pressed */
    fcntl(0, F_SETFL, O_NONBLOCK);
    for (long step = 0; avr_run(avr) != cpu_Crashed; step++) {
        unsigned char incoming;
        if (step % 512 || !may_send || avr->cycle < HERTZ / 50) continue;
        ssize_t got = read(0, &incoming, 1);
        if (got == 0) return 0;
        if (got == 1) avr_raise_irq(uart(UART_IRQ_INPUT), incoming);
    }
    return 1;
}
