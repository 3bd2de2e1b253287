//! What the figures were measured on.

use std::{env, fs, process::Command, thread};

/// The processor, the system and the compiler, in one line.
pub fn machine() -> String {
    let processor = processor().unwrap_or_else(|| "an unnamed processor".to_owned());
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let compiler = output_of("rustc", &["--version"]).unwrap_or_else(|| "rustc".to_owned());
    let compiler = compiler.split(" (").next().unwrap_or_default();
    let system = env::consts::OS;
    let architecture = env::consts::ARCH;
    let isa = nen::Isa::active();
    format!("{processor}, {cores} cores, {architecture} {system}, {isa} kernels, {compiler}")
}

fn processor() -> Option<String> {
    let Ok(facts) = fs::read_to_string("/proc/cpuinfo") else {
        return output_of("sysctl", &["-n", "machdep.cpu.brand_string"])
            .or_else(|| env::var("PROCESSOR_IDENTIFIER").ok());
    };
    let fact = |wanted: &str| {
        let mut pairs = facts.lines().filter_map(|line| line.split_once(':'));
        pairs.find(|(key, _)| key.trim() == wanted).map(|(_, value)| value.trim())
    };
    // A virtual machine's name for its processor may leave the generation out.
    let generation = fact("cpu family").zip(fact("model"));
    let generation = generation.map(|(family, model)| format!(" (family {family}, model {model})"));
    Some(format!("{}{}", fact("model name")?, generation.unwrap_or_default()))
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
