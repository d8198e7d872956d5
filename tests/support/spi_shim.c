/* Lets the real spidev extension run on an ordinary file. Load it with LD_PRELOAD.
 *
 * A descriptor counts as SPI from its first SPI ioctl. Each write() to it is appended to the file behind a
 * `struct transfer`. Like the kernel, it refuses a write longer than bufsiz. A file can stand for a GPIO chip too:
 * each level that its one line is driven to is appended as a transfer of one byte.
 *
 *   SHIM_BUFSIZ_FILE   is opened in place of the kernel's bufsiz parameter
 *   SHIM_WIRE_TIME     if set, a write takes as long as it would on the wire
 *   DEVICE.fail        while this file exists, writes fail
 *   CHIP.busy          while this file exists, the line is in use by a fan
 *   DEVICE.hold        while this file exists, writes block; DEVICE.held appears when one does
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define BUFSIZ_PATH "/sys/module/spidev/parameters/bufsiz"
#define MAX_FD 256
#define REAL(name) static __typeof__(name) *real; if (!real) real = dlsym(RTLD_NEXT, #name)

struct transfer { double start_s, end_s; uint32_t speed_hz, length; };

static struct device { int open; uint32_t speed_hz; uint8_t mode, bits; size_t bufsiz; char path[PATH_MAX]; }
    devices[MAX_FD];
static uint8_t inverted[MAX_FD];

static const char *redirected(const char *path) {
    const char *other = getenv("SHIM_BUFSIZ_FILE");
    return other && !strcmp(path, BUFSIZ_PATH) ? other : path;
}

FILE *fopen(const char *path, const char *mode) { REAL(fopen); return real(redirected(path), mode); }
FILE *fopen64(const char *path, const char *mode) { REAL(fopen64); return real(redirected(path), mode); }

int open64(const char *path, int flags, ...) {
    REAL(open64);
    va_list rest;
    va_start(rest, flags);
    mode_t mode = va_arg(rest, mode_t);
    va_end(rest);
    return real(redirected(path), flags, mode);
}

int close(int fd) {
    REAL(close);
    if (fd >= 0 && fd < MAX_FD) devices[fd].open = 0;
    return real(fd);
}

static void adopt(int fd) {
    struct device *device = &devices[fd];
    char link[64];
    *device = (struct device){.open = 1, .speed_hz = 125000000, .mode = 3, .bufsiz = 4096};
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    if (readlink(link, device->path, PATH_MAX - 1) < 0) abort();
    FILE *file = fopen(BUFSIZ_PATH, "r");
    if (file) {
        if (fscanf(file, "%zu", &device->bufsiz) != 1) abort();
        fclose(file);
    }
    fcntl(fd, F_SETFL, O_APPEND);
}

static int gpio_ioctl(int fd, unsigned long request, void *value);

int ioctl(int fd, unsigned long request, ...) {
    REAL(ioctl);
    va_list rest;
    va_start(rest, request);
    void *value = va_arg(rest, void *);
    va_end(rest);
    if (_IOC_TYPE(request) == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL)) return gpio_ioctl(fd, request, value);
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC || fd < 0 || fd >= MAX_FD) return real(fd, request, value);
    struct device *device = &devices[fd];
    if (!device->open) adopt(fd);
    switch (request) {
    case SPI_IOC_RD_MODE: *(uint8_t *)value = device->mode; return 0;
    case SPI_IOC_WR_MODE: device->mode = *(uint8_t *)value; return 0;
    case SPI_IOC_RD_BITS_PER_WORD: *(uint8_t *)value = device->bits; return 0;
    case SPI_IOC_WR_BITS_PER_WORD: device->bits = *(uint8_t *)value; return 0;
    case SPI_IOC_RD_MAX_SPEED_HZ: *(uint32_t *)value = device->speed_hz; return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ: device->speed_hz = *(uint32_t *)value; return 0;
    }
    errno = ENOTTY;
    return -1;
}

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static const char *beside(const struct device *device, const char *ending) {
    static __thread char path[PATH_MAX + 8];
    strcpy(stpcpy(path, device->path), ending);
    return path;
}

static int drive(int fd, uint64_t value) {
    struct transfer transfer = {now_s(), now_s(), 0, 1};
    uint8_t level = (value & 1) ^ inverted[fd];
    struct iovec parts[] = {{&transfer, sizeof transfer}, {&level, 1}};
    return writev(fd, parts, 2) < 0 ? -1 : 0;
}

static int gpio_ioctl(int fd, unsigned long request, void *value) {
    if (request == GPIO_V2_LINE_SET_VALUES_IOCTL) return drive(fd, ((struct gpio_v2_line_values *)value)->bits);
    struct device chip = {0};
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    if (readlink(link, chip.path, PATH_MAX - 1) < 0) abort();
    int busy = !access(beside(&chip, ".busy"), F_OK);
    if (request == GPIO_V2_GET_LINEINFO_IOCTL) {
        struct gpio_v2_line_info *info = value;
        info->flags = busy ? GPIO_V2_LINE_FLAG_USED : 0;
        strcpy(info->consumer, busy ? "fan" : "");
        return 0;
    }
    if (request != GPIO_V2_GET_LINE_IOCTL) return errno = ENOTTY, -1;
    if (busy) return errno = EBUSY, -1;
    struct gpio_v2_line_request *line = value;
    line->fd = open(chip.path, O_WRONLY | O_APPEND);
    inverted[line->fd] = !!(line->config.flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);
    return drive(line->fd, line->config.attrs[0].attr.values);
}

ssize_t write(int fd, const void *data, size_t length) {
    REAL(write);
    if (fd < 0 || fd >= MAX_FD || !devices[fd].open) return real(fd, data, length);
    struct device *device = &devices[fd];
    struct transfer transfer = {now_s(), 0, device->speed_hz, length};
    if (length > device->bufsiz) return errno = EMSGSIZE, -1;
    if (device->mode != 0 || device->bits != 8) return errno = EINVAL, -1;
    if (!access(beside(device, ".fail"), F_OK)) return errno = EIO, -1;
    while (!access(beside(device, ".hold"), F_OK)) {
        close(creat(beside(device, ".held"), 0644));
        usleep(10000);
    }
    if (getenv("SHIM_WIRE_TIME")) usleep(length * 8e6 / device->speed_hz);
    transfer.end_s = now_s();
    struct iovec parts[] = {{&transfer, sizeof transfer}, {(void *)data, length}};
    return writev(fd, parts, 2) < 0 ? -1 : (ssize_t)length;
}
