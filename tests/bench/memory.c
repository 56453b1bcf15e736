/* The memory that the map, the built-in model and the controller hold, as glibc counts it. */
#include <malloc.h>
#include <stdio.h>
#include <traverse/traverse.h>

#define BUDGET 32e6

static double heap(void)
{
    const struct mallinfo2 info = mallinfo2();
    return (double)(info.uordblks + info.hblkhd);
}

static double row(const char *name, double bytes)
{
    printf("%-22s %6.2f MB  %5.1f%% of the budget\n", name, bytes / 1e6, 100 * bytes / BUDGET);
    return bytes;
}

int main(void)
{
    trv_model *model = NULL;
    trv_map *map = NULL;
    trv_controller *controller = NULL;
    void *file = NULL;
    size_t file_bytes = 0;

    const double at_first = heap();
    bool failed = trv_model_preset("niftibot", &model);
    const double with_model = heap();
    failed = failed || trv_map_create(trv_model_robot(model), NULL, &map);
    const double with_map = heap();
    failed = failed || trv_controller_create(model, NULL, &controller);
    const double with_all = heap();
    failed = failed || trv_model_encode(model, &file, &file_bytes);

    double sum = BUDGET;
    if (failed) {
        fprintf(stderr, "%s\n", trv_last_error());
    } else {
        sum = row("model, in the library", (double)file_bytes);
        sum += row("model, loaded", with_model - at_first);
        sum += row("map", with_map - with_model);
        sum += row("controller", with_all - with_map);
        row("together", sum);
    }
    trv_free(file);
    trv_controller_destroy(controller);
    trv_map_destroy(map);
    trv_model_destroy(model);
    return sum >= BUDGET;
}
