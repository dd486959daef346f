//! The safe way into a module of loops that are built for features of the processor.

/// Defines a type whose values prove that the processor has the features, with a method for each
/// loop. The module gives `dots`, `update`, `truncate` and `tally`. The compiler does well enough
/// with the portable versions of the others, once it may use the features.
macro_rules! featured {
    ($proof:ident, $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(in crate::exact) struct $proof(());

        impl $proof {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            featured!([$($feature),+] self::dots(prime: Prime, rows: [&[Lanes]; ROWS], vector: &[Lanes]) -> [u32; ROWS]);
            featured!([$($feature),+] self::update(prime: Prime, rows: [&mut [Lanes]; ROWS], left: &[[u32; ROWS]], right: &[Lanes]) -> ());
            featured!([$($feature),+] self::truncate(values: &[Quad], scale: f64, largest: f64, wholes: &mut [Words]) -> ());
            featured!([$($feature),+] self::tally(summands: &[Summand], rounds: Range<u64>, counts: &mut [u32]) -> ());
            featured!([$($feature),+] portable::add_multiple(sums: &mut [u64], factor: u32, row: &[u32]) -> ());
            featured!([$($feature),+] portable::sweep(rows: &CompressedRows<(u32, f64)>, first: usize, right: &[Quad], values: &mut [Quad]) -> ());
            featured!([$($feature),+] portable::sweep_back(rows: &CompressedRows<(u32, f64)>, scales: &[f64], values: &mut [Quad]) -> ());
            featured!([$($feature),+] portable::shift_and_add(start: &[Words], shift: u32, rows: &CompressedRows<(u32, i32)>, vector: &[Words], results: &mut [Words]) -> u64);
        }
    };
    ([$($feature:tt),+] $module:ident::$method:ident($($name:ident: $type:ty),*) -> $result:ty) => {
        pub fn $method(self, $($name: $type),*) -> $result {
            $(#[target_feature(enable = $feature)])+
            fn built($($name: $type),*) -> $result {
                $module::$method($($name),*)
            }
            // SAFETY: `self` exists only where the features were detected.
            unsafe { built($($name),*) }
        }
    };
}

pub(super) use featured;
