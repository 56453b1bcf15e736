/* The model that is built into the library. */
#include "core/check.h"
#include "learn/niftibot_file.h"
#include <traverse/model.h>

/* The assembler takes in megabytes at once, where a C array would be slow to compile. */
__asm__(".pushsection .rodata\n"
        ".balign 4\n"
        ".globl trv_niftibot_size, trv_niftibot_bytes\n"
        ".hidden trv_niftibot_size, trv_niftibot_bytes\n"
        "trv_niftibot_size: .4byte .Lniftibot_end - trv_niftibot_bytes\n"
        "trv_niftibot_bytes: .incbin \"" TRV_NIFTIBOT_FILE "\"\n"
        ".Lniftibot_end: .byte 0\n"
        ".popsection\n");

extern const uint32_t trv_niftibot_size __attribute__((visibility("hidden")));
extern const unsigned char trv_niftibot_bytes[] __attribute__((visibility("hidden")));

trv_status trv_model_preset(const char *name, trv_model **out)
{
    if (out)
        *out = NULL;
    if (!name || !out)
        return trv_null_argument(__func__, "name or out");
    if (strcmp(name, "niftibot") != 0)
        return trv_set_error(TRV_ERR_ARGUMENT, "unknown model preset '%s'; built in is niftibot",
                             name);
    if (trv_niftibot_size == 0)
        return trv_set_error(
            TRV_ERR_FORMAT,
            "this library was built without a model for %s (src/learn/niftibot.trvm "
            "was empty); make one with `traverse train`",
            name);
    return trv_model_decode(trv_niftibot_bytes, trv_niftibot_size, NULL, out);
}
