//! The table of handlers: each fast path, compiled once for each mix of its operands' modes.

use super::cpu::{
    ACC, ANY, Completion, Cpu, FastPath, LOCAL, Mode, STATIC, TEMPORARY, Table, Visitor,
};
use super::fast_paths::*;
use super::hooks::{
    count_iteration, count_statement, ignore_hook, ignore_return, ignore_store, report_hook,
};

/// Defines `Family` as a `Table`. An entry has a fast path, its first generic
/// arguments, and a list of modes for each of up to three operands.
///
/// For example, `len [ACC LOCAL] [STATIC LOCAL]` makes four handlers, from `len::<ACC, STATIC>` to
/// `len::<LOCAL, LOCAL>`.
macro_rules! table {
    ($($section:ident {
        $($family:ident = $name:ident $(<$($fixed:tt),+>)? $([$($mode:ident)+])*;)*
    })*) => {
        /// The handlers of one fast path.
        #[derive(Clone, Copy)]
        pub(super) enum Family {
            SlowPath,
            $($($family,)*)*
        }

        /// The lists of modes of each family.
        const MODES: &[&[&[Mode]]] = &[&[], $($(&[$(&[$($mode),+]),*],)*)*];

        impl Table for Family {
            const SLOW_PATH: Self = Self::SlowPath;

            fn handler_number(self, modes: &[Mode]) -> u16 {
                self.number(modes)
            }

            #[inline(always)]
            fn visit<V: Visitor>(number: u16, visitor: V) -> V::Output {
                match_each_mix!(first number visitor $($({
                    [$section $family $name $($($fixed)+)?] $([$(($mode))+])* [()] [()] [()]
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
        [$section:ident $family:ident $name:ident $($fixed:tt)*] $(($($mode:ident)?))*
    })*) => {
        match $number {
            $(Pattern::<{ Family::$family.number(&[$($($mode,)?)*]) }>::VALUE => {
                struct Body;
                impl FastPath for Body {
                    #[cfg(test)]
                    const NAME: &str = stringify!($name);

                    #[inline(always)]
                    fn run(cpu: &mut Cpu) -> Option<impl Completion + use<>> {
                        $name::<$($fixed,)* $($($mode,)?)*>(cpu)
                    }
                }
                $visitor.$section::<Body>()
            })*
            _ => $visitor.slow_path(),
        }
    };
}

/// Lets a computed number be the pattern of a `match` arm.
struct Pattern<const NUMBER: u16>;

impl<const NUMBER: u16> Pattern<NUMBER> {
    const VALUE: u16 = NUMBER;
}

/// The number of each family's first handler. There are no gaps, so `visit` is one jump table.
const FIRST_NUMBERS: [usize; MODES.len()] = {
    let mut first = [0; MODES.len()];
    let mut family = 1;
    while family < MODES.len() {
        first[family] = first[family - 1] + mix_index(MODES[family - 1], &[ANY; 3]) + 1;
        family += 1;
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

impl Family {
    const fn number(self, modes: &[Mode]) -> u16 {
        (FIRST_NUMBERS[self as usize] + mix_index(MODES[self as usize], modes)) as u16
    }
}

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
        StartIntegerRange = start_integer_range;
        NextInIntegerRange = next_in_integer_range;
        Call = call;
        ReturnNumber = return_number [LOCAL] [ACC STATIC LOCAL];
        ReturnNothing = return_nothing<false>;
        CountStatement = count_statement;
        CountIteration = count_iteration;
        IgnoreReturn = ignore_return;
        IgnoreStore = ignore_store;
        IgnoreHook = ignore_hook;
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
        Pop = pop;
        Unpack = unpack;
        MoveOut = move_out;
        ReleaseAll = release_all;
        IfAnyEqual = branch_on_equality<LOCAL, ANY, ANY>;
        StartRange = start_range;
        NextInRange = next_in_range;
        NextInList = next_in_list;
        ReturnValue = return_value;
        ReturnAndFree = return_nothing<true>;
        PlotCurrentColor = plot<CURRENT_COLOR>;
        PlotConstantColor = plot<CONSTANT_COLOR>;
        PlotOperandColor = plot<OPERAND_COLOR>;
        Pixel = pixel;
        ReportHook = report_hook;
    }
}
