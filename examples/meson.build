# Every C file here is a program that runs without arguments, and a test.
# Meson lists the folder when it configures: `touch` this file after adding one.
listing = run_command('find', meson.current_source_dir(), '-maxdepth', '1', '-name', '*.c',
  check: true)

foreach path : listing.stdout().strip().split('\n')
  if path != ''
    name = fs.stem(path)
    program = executable(name, fs.name(path), dependencies: [libm, all_libraries])
    test('examples/' + name, program, suite: 'examples', timeout: 300)
  endif
endforeach

if have_adapters
  niftibot_drive = executable('niftibot_drive', 'niftibot/drive.c',
    dependencies: [libm, threads, all_libraries, adapter_libraries])
  # It runs in real time, so it must not share the processors with other tests.
  test('examples/niftibot_drive', find_program('../tests/hardware/dry_run.sh'),
    args: [niftibot_drive, rover_double, kinova_double], suite: 'examples', is_parallel: false,
    timeout: 300)
endif
