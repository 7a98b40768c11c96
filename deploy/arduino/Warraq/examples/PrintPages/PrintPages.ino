// Passes each scanned page on to a serial printer or screen. A button asks for a scan, and the LED
// lights for a page that someone should check.
//
// On the scanner, under [serial]: mode = "framed" and frame_bytes = 64.
// Join the two by the USB cable. Pins 0 and 1 are both at 5 V, and need a level shifter: see docs/pi-guide.md.

#include <SoftwareSerial.h>
#include <Warraq.h>

const uint8_t BUTTON_PIN = 2, PRINTER_TX_PIN = 3, PRINTER_RX_PIN = 4;
const uint8_t DOUBTFUL_PERCENT = 80;
const unsigned long BOUNCE_MILLISECONDS = 500;

Warraq<64> scanner(Serial);
SoftwareSerial printer(PRINTER_RX_PIN, PRINTER_TX_PIN);
unsigned long lastPressed = 0;

void beginPage(uint32_t page, uint8_t confidencePercent) {
  digitalWrite(LED_BUILTIN, confidencePercent < DOUBTFUL_PERCENT);
  printer.print(confidencePercent);
  printer.print(F("%\n"));
}

void showWarning(const char *code) {
  digitalWrite(LED_BUILTIN, HIGH);
  printer.print(F("! "));
  printer.print(code);
  printer.print('\n');
}

void printText(const char *text) { printer.print(text); }

void endPage() { printer.print('\f'); }

void setup() {
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  pinMode(LED_BUILTIN, OUTPUT);
  Serial.begin(115200);
  printer.begin(19200);
  scanner.onBegin = beginPage;
  scanner.onWarning = showWarning;
  scanner.onText = printText;
  scanner.onEnd = endPage;
}

void loop() {
  scanner.poll();
  if (digitalRead(BUTTON_PIN) == LOW) {
    if (millis() - lastPressed > BOUNCE_MILLISECONDS) scanner.requestScan();
    lastPressed = millis();
  }
}
