//! The table of handlers: each fast path, compiled once for each mix of its operands' modes.

use super::cpu::{
    ACC, ANY, Completion, Cpu, FastPath, LOCAL, Mode, STATIC, TEMPORARY, Table, Then, Visitor,
};
use super::fast_paths::{arithmetic::*, canvas::*, control::*, hooks::*, lists::*, variables::*};

/// Defines `FastPathId` as a `Table`. An entry has a fast path, its first generic
/// arguments, and a list of modes for each of up to three operands.
///
/// For example, `len [ACC LOCAL] [STATIC LOCAL]` makes four handlers, from `len::<ACC, STATIC>` to
/// `len::<LOCAL, LOCAL>`. A superinstruction also has `then`, and the fast path of its second op.
macro_rules! table {
    ($($section:ident {
        $($id:ident = $name:ident $(<$($fixed:tt),+>)? $([$($mode:ident)+])* $(then $second:path)?;)*
    })*) => {
        /// An entry of the table, which stands for all the handlers of one fast path.
        #[derive(Clone, Copy)]
        pub(super) enum FastPathId {
            $($($id,)*)*
            SlowPath,
        }

        #[cfg(test)]
        pub(super) const NAMES: &[&str] = &[$($(stringify!($id),)*)*];

        /// The lists of modes of each entry.
        const MODES: &[&[&[Mode]]] = &[$($(&[$(&[$($mode),+]),*],)*)* &[]];

        impl Table for FastPathId {
            const SLOW_PATH: Self = Self::SlowPath;

            fn handler_number(self, modes: &[Mode]) -> u32 {
                self.number(modes)
            }

            #[inline(always)]
            fn visit<V: Visitor>(number: u32, visitor: V) -> V::Output {
                match_each_mix!(first number visitor $($({
                    [$section $id $name ($($($fixed)+)?) $($second)?] $([$(($mode))+])* [()] [()] [()]
                })*)*)
            }
        }
    };
}

/// Expands to a `match` with an arm for each handler. Each of the first three rules repeats every
/// entry for the modes of one operand, where `()` stands for an operand that has no list.
macro_rules! match_each_mix {
    (first $number:tt $visitor:tt $({$entry:tt [$($a:tt)+] $b:tt $c:tt $($_padding:tt)*})*) => {
        match_each_mix!(second $number $visitor $($({$entry $a $b $c})+)*)
    };
    (second $number:tt $visitor:tt $({$entry:tt $a:tt [$($b:tt)+] $c:tt})*) => {
        match_each_mix!(third $number $visitor $($({$entry $a $b $c})+)*)
    };
    (third $number:tt $visitor:tt $({$entry:tt $a:tt $b:tt [$($c:tt)+]})*) => {
        match_each_mix!(arms $number $visitor $($({$entry $a $b $c})+)*)
    };
    (arms $number:tt $visitor:tt $({
        [$section:ident $id:ident $name:ident ($($fixed:tt)*) $($second:path)?] $(($($mode:ident)?))*
    })*) => {
        match $number {
            $(Pattern::<{ FastPathId::$id.number(&[$($($mode,)?)*]) }>::VALUE => {
                struct Body;
                impl FastPath for Body {
                    #[cfg(test)]
                    const NAME: &str = stringify!($id);

                    #[inline(always)]
                    fn run(cpu: &mut Cpu) -> Option<impl Completion + use<>> {
                        $name::<$($fixed,)* $($($mode,)?)*>(cpu)
                            $(.map(|first| Then(first, #[inline(always)] |cpu: &mut Cpu| $second(cpu))))?
                    }
                }
                $visitor.$section::<Body>()
            })*
            _ => $visitor.slow_path(),
        }
    };
}

/// Lets a computed number be the pattern of a `match` arm.
struct Pattern<const NUMBER: u32>;

impl<const NUMBER: u32> Pattern<NUMBER> {
    const VALUE: u32 = NUMBER;
}

/// The number of each entry's first handler. There are no gaps, so `visit` is one jump table.
const FIRST_NUMBERS: [usize; MODES.len()] = {
    let mut first = [0; MODES.len()];
    let mut entry = 1;
    while entry < MODES.len() {
        first[entry] = first[entry - 1] + mix_index(MODES[entry - 1], &[ANY; 3]) + 1;
        entry += 1;
    }
    first
};

/// Returns the position of `modes` among all the mixes of `lists`. The last mode of a list stands
/// for any that is not in it.
const fn mix_index(lists: &[&[Mode]], modes: &[Mode]) -> usize {
    let (mut index, mut operand) = (0, 0);
    while operand < lists.len() {
        let list = lists[operand];
        let mut position = 0;
        while position + 1 < list.len() && list[position] != modes[operand] {
            position += 1;
        }
        index = index * list.len() + position;
        operand += 1;
    }
    index
}

impl FastPathId {
    const fn number(self, modes: &[Mode]) -> u32 {
        (FIRST_NUMBERS[self as usize] + mix_index(MODES[self as usize], modes)) as u32
    }
}

// In WebAssembly the short handlers share one function, and each long one is called from there.
table! {
    short {
        Move = move_value [STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL];
        Add = arithmetic<ADD> [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Subtract = arithmetic<SUBTRACT> [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Multiply = arithmetic<MULTIPLY> [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Divide = arithmetic<DIVIDE> [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Remainder = arithmetic<REMAINDER> [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Function = numeric_function [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        MakePoint = make_point [STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Len = len [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL];
        Item = item [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL] [ACC STATIC LOCAL];
        Field = field [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL];
        Component = component [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL];
        StoreNumber1 = store_number<1> [STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        StoreNumber2 = store_number<2> [STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        Swap = swap [STATIC LOCAL] [STATIC LOCAL] [STATIC LOCAL];
        RequireSet = require_set;
        ReleaseShared = release_shared;
        MoveOutScalar = move_out_scalar;
        Jump = jump;
        JumpOnBoolean = jump_on_boolean [LOCAL] [ACC STATIC LOCAL];
        IfLess = branch<LESS> [LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        IfLessOrEqual = branch<LESS_OR_EQUAL> [LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        IfEqual = branch<EQUAL> [LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        IfNotEqual = branch<NOT_EQUAL> [LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL];
        IfConstant = branch_on_equality [LOCAL] [ACC STATIC TEMPORARY LOCAL] [STATIC];
        StartIntegerRange = start_integer_range [LOCAL] [STATIC LOCAL] [STATIC LOCAL] then next_in_range::<true>;
        NextInIntegerRange = next_in_range<true>;
        Call = call;
        ReturnNumber = return_number [LOCAL] [ACC STATIC LOCAL];
        ReturnNothing = return_nothing<false>;
        CountStatement = count_statement;
        CountIteration = count_iteration;
        IgnoreReturn = ignore_return;
        IgnoreStore = ignore_store;
        IgnoreHook = ignore_hook;
        MoveThenMove = move_value [LOCAL] [ACC STATIC TEMPORARY LOCAL] then move_value::<LOCAL, LOCAL>;
        MoveThenCall = move_value [LOCAL] [ACC STATIC TEMPORARY LOCAL] then call;
        ItemThenItem = item [ACC] [STATIC LOCAL] [ACC STATIC LOCAL] then item::<ACC, ACC, LOCAL>;
        ItemThenStoredItem = item [ACC] [STATIC LOCAL] [ACC STATIC LOCAL] then item::<LOCAL, ACC, LOCAL>;
        AddThenNext = arithmetic<ADD> [LOCAL] [LOCAL] [ACC STATIC LOCAL] then next_in_range::<true>;
    }
    long {
        MoveAndFree = move_and_free;
        AddAssign = add_assign;
        AddPoints = point_arithmetic<ADD>;
        SubtractPoints = point_arithmetic<SUBTRACT>;
        MultiplyPoints = point_arithmetic<MULTIPLY>;
        DividePoints = point_arithmetic<DIVIDE>;
        AnyFunction = numeric_function<ANY, ANY, ANY>;
        Compare = compare;
        Rgb = rgb;
        Character = character;
        AnyComponent = component<ANY, ANY>;
        Store1 = store<1>;
        Store2 = store<2>;
        Store3 = store<3>;
        Append1 = append<1>;
        Append2 = append<2>;
        Append3 = append<3>;
        Append4 = append<4>;
        Pop = pop [STATIC LOCAL] [ACC STATIC LOCAL];
        Unpack = unpack;
        MoveOut = move_out;
        ReleaseAll = release_all;
        IfAnyEqual = branch_on_equality<LOCAL, ANY, ANY>;
        StartRange = start_range;
        NextInRange = next_in_range<false>;
        NextInList = next_in_list;
        ReturnValue = return_value;
        Return2 = return_several<2>;
        Return3 = return_several<3>;
        Return4 = return_several<4>;
        ReturnAndFree = return_nothing<true>;
        PlotCurrentColor = plot<CURRENT_COLOR> [LOCAL] [ACC STATIC LOCAL];
        PlotConstantColor = plot<CONSTANT_COLOR> [LOCAL] [ACC STATIC LOCAL];
        PlotOperandColor = plot<OPERAND_COLOR> [LOCAL] [ACC STATIC LOCAL];
        Pixel = pixel [LOCAL] [ACC STATIC LOCAL];
        ReportHook = report_hook;
    }
}
