namespace FSharpKeys

type Visit = { User: int64; Page: string }

[<Struct>]
type Point = { X: int; Y: float }

[<Struct>]
type Cell(row: int, column: int) =
    member _.Sum = row + column

type UserId = UserId of int

type Color = Red | Green | Blue

/// Up to three cases are told apart by their classes, and more by a field.
type Shape = Dot | Circle of radius: int | Square of side: int

type Figure = Spot | Disc of int | Box of int | Blank | Label of string * int

[<Struct>]
type Reading = Missing | Level of level: int | Code of code: int

[<CompilationRepresentation(CompilationRepresentationFlags.UseNullAsTrueValue)>]
type Slot = Free | Held of int | Booked of int

type Tree<'T> = Leaf | Branch of Tree<'T> * 'T * Tree<'T>

type Secret = private Hidden of int | Shown of int

type Order = { Lines: int list; Tags: string[]; Note: string option }

[<CustomEquality; NoComparison>]
type Loose =
    { Text: string }
    override _.Equals other = other :? Loose
    override _.GetHashCode() = 0

[<ReferenceEquality>]
type Handle = { Number: int }

[<ReferenceEquality>]
type Token = Token of int

type Job = Idle | Running of ResizeArray<int>

exception Failed of int

/// Each array holds some equal keys, made apart.
module Samples =
    let private twice (make: unit -> 'T list) = Array.ofList (make () @ make ())

    let Visits = twice (fun () -> [ { User = 1; Page = "a" }; { User = 1; Page = "b" }; { User = 2; Page = "a" } ])
    let Points = twice (fun () -> [ { X = 1; Y = 0.0 }; { X = 1; Y = -0.0 }; { X = 1; Y = nan }; { X = 2; Y = 0.0 } ])
    let Cells = twice (fun () -> [ Cell(1, 2); Cell(2, 1) ])
    let Anonymous = twice (fun () -> [ {| A = 1; B = [| 1 |] |}; {| A = 1; B = [| 2 |] |} ])
    let UserIds = twice (fun () -> [ UserId 1; UserId 2 ])
    let Colors = twice (fun () -> [ Red; Green; Blue ])
    let Shapes = twice (fun () -> [ Dot; Circle 1; Circle 2; Square 1 ])
    let Figures = twice (fun () -> [ Spot; Disc 1; Box 1; Blank; Label("a", 1); Label("a", 2) ])
    let Readings = twice (fun () -> [ Missing; Level 0; Level 1; Code 0 ])
    let Slots = twice (fun () -> [ Free; Held 1; Booked 1 ])
    let Trees = twice (fun () -> [ Leaf; Branch(Leaf, "a", Branch(Leaf, "a", Leaf)); Branch(Branch(Leaf, "a", Leaf), "a", Leaf) ])
    let Secrets = twice (fun () -> [ Hidden 1; Shown 1 ])
    let Options = twice (fun () -> [ None; Some None; Some(Some null); Some(Some "") ])
    let ValueOptions = twice (fun () -> [ ValueNone; ValueSome 0; ValueSome 1 ])
    let Results = twice (fun () -> [ Ok 0; Error 0 ])
    let Choices = twice (fun () -> [ Choice1Of2 0; Choice2Of2 0 ])
    let Lists = twice (fun () -> [ []; [ [] ]; [ [ 1 ]; [] ]; [ []; [ 1 ] ]; [ [ 1..2000 ] ] ])
    let Sets = twice (fun () -> [ set [ 1; 2; 3 ]; set [ 3; 2; 1 ]; Set.empty ])
    let Maps = twice (fun () -> [ Map [ 1, "a"; 2, "b" ]; Map [ 2, "b"; 1, "a" ]; Map [ 1, "b"; 2, "a" ] ])

    let Orders =
        twice (fun () ->
            [ { Lines = []; Tags = [||]; Note = None }
              { Lines = []; Tags = [| "" |]; Note = None }
              { Lines = []; Tags = null; Note = None }
              { Lines = [ 1 ]; Tags = [||]; Note = Some "a" } ])
