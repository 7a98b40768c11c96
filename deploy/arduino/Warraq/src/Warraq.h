// Receives pages from a Warraq scanner, part by part. docs/serial.md describes the frames.
// It allocates nothing: its one buffer is part of the object.

#ifndef WARRAQ_H
#define WARRAQ_H

#include <Arduino.h>

// FRAME_BYTES must be at least the scanner's serial.frame_bytes.
template <size_t FRAME_BYTES = 64>
class Warraq {
 public:
  // Set those that you need. Each is called once for each part, in order. The scanner waits meanwhile,
  // for up to serial.timeout. Text is valid only during the call, and never splits a character.
  void (*onBegin)(uint32_t page, uint8_t confidencePercent) = nullptr;
  void (*onWarning)(const char *code) = nullptr;
  void (*onText)(const char *text) = nullptr;
  void (*onEnd)() = nullptr;
  void (*onStatus)(const char *words) = nullptr;

  explicit Warraq(Stream &line) : line_(line) {}

  // Call this from loop(), as often as you can.
  void poll() {
    while (line_.available() > 0) take(line_.read());
  }

  // Any request may be answered with a status. "ACK 0" tells the scanner to wait for each frame of it.
  void requestScan() { line_.print(F("\nACK 0\nSCAN\n")); }
  void requestStatus() { line_.print(F("\nACK 0\nSTATUS\n")); }
  void requestResend() {
    nextPart_ = 0;
    line_.print(F("\nACK 0\nRESEND\n"));
  }

 private:
  static const char STX = 0x02, ETX = 0x03;
  static const size_t CHECKSUM_DIGITS = 8;

  Stream &line_;
  char frame_[FRAME_BYTES];
  size_t length_ = 0;
  bool inFrame_ = false;
  uint32_t page_ = 0, beginChecksum_ = 0, nextPart_ = 0;

  void take(char byte) {
    if (byte == STX) {
      inFrame_ = true;
      length_ = 0;
    } else if (inFrame_ && byte == ETX) {
      inFrame_ = false;
      if (length_ > CHECKSUM_DIGITS) takeFrame();
    } else if (inFrame_ && length_ + 1 < FRAME_BYTES) {
      frame_[length_++] = byte;
    } else {
      inFrame_ = false;
    }
  }

  // "KIND PAGE.PART LENGTH\nPAYLOAD", and the checksum.
  void takeFrame() {
    const size_t bodyLength = length_ - CHECKSUM_DIGITS;
    frame_[length_] = '\0';
    const uint32_t checksum = crc32(frame_, bodyLength);
    const bool isWhole = checksum == strtoul(frame_ + bodyLength, nullptr, 16);
    frame_[bodyLength] = '\0';
    char *label = strchr(frame_, ' '), *payload = strchr(frame_, '\n');
    if (!label || !payload++) return;
    if (isKind("STATUS ")) {
      if (isWhole && onStatus) onStatus(payload);
      line_.print(F("\nACK 0\n"));
      return;
    }
    const uint32_t page = strtoul(label, &label, 10);
    if (*label != '.') return;
    const uint32_t part = strtoul(label + 1, nullptr, 10);
    line_.print(isWhole && takePart(page, part, checksum, payload) ? F("\nACK ") : F("\nNAK "));
    line_.print(page);
    line_.print('.');
    line_.print(part);
    line_.print('\n');
  }

  // False for a part whose earlier parts were missed, as after a reset. The page then starts again.
  bool takePart(uint32_t page, uint32_t part, uint32_t checksum, const char *payload) {
    if (part == 0 && (page != page_ || checksum != beginChecksum_)) {
      page_ = page;
      beginChecksum_ = checksum;
      nextPart_ = 0;
    }
    if (page != page_ || part > nextPart_) return false;
    if (part < nextPart_) return true;  // It came again because an ACK was lost.
    nextPart_++;
    if (isKind("BEGIN ") && onBegin) onBegin(page, atoi(payload));
    if (isKind("WARN ") && onWarning) onWarning(payload);
    if (isKind("TEXT ") && onText) onText(payload);
    if (isKind("END ") && onEnd) onEnd();
    return true;
  }

  bool isKind(const char *kind) const { return strncmp(frame_, kind, strlen(kind)) == 0; }

  // Bit by bit, since a table would take half of an Uno's memory.
  static uint32_t crc32(const char *bytes, size_t count) {
    uint32_t crc = 0xFFFFFFFF;
    while (count--) {
      crc ^= static_cast<uint8_t>(*bytes++);
      for (uint8_t bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
  }
};

#endif
