/** One leg, as SVG paths: x runs outwards from the body's midline and y down from the waist. */

const THIGH_AND_CALF =
  "M0 0H41C43 14 54 30 58 55C63 85 61 130 54 170C51 188 47 200 46 214C45 226 49 240 50 262" +
  "C51 290 41 330 37 365C36 376 39 381 38 388";
const INNER_SIDE =
  "C17 380 20 374 20 364C19 335 8 300 9 270C9 250 14 238 13 224C12 212 9 202 9 188" +
  "C7 160 1 125 2.5 92C2.5 86 2 83 0 82";

export const VIEWS = {
  front: {
    outline: `${THIGH_AND_CALF}C40 398 49 408 47 414C44 420 22 421 17 417C14 412 18 398 18 388${INNER_SIDE}`,
    details:
      "M30 198c6 0 8 5 7 11s-4 9-7 9s-6-3-7-9s1-11 7-11M28 224C24 260 23 310 25 360" +
      "M15 246C20 266 20 296 17 316M25 411v7M31 412v6M36 412v6M41 411v6",
    muscles: {
      iliopsoas: "M19 24C27 26 33 32 35 42C32 56 28 68 23 79C18 62 16 42 19 24Z",
      tensor_fasciae_latae: "M44 28C53 42 59 62 57 94C49 80 43 56 44 28Z",
      adductor_longus: "M7 81C13 77 20 80 23 87C23 102 19 122 14 140C10 124 7 104 7 81Z",
      gracilis: "M4 92C7 115 10 135 13 150C11 162 11 174 11 186C8 160 3 128 4 92Z",
      sartorius:
        "M42 36C39 70 29 112 20 146C15 164 13 185 15 212C10 190 11 162 15 144C24 108 32 70 42 36Z",
      rectus_femoris: "M42 58C49 85 47 130 37 180C35 185 31 185 30 180C23 145 28 100 42 58Z",
      vastus_lateralis: "M49 82C62 104 58 152 46 189C43 195 38 192 38 185C47 150 51 115 49 82Z",
      vastus_medialis: "M24 136C25 155 26 172 29 186C28 198 19 203 16 192C13 176 18 155 24 136Z",
      tibialis_anterior: "M36 230C45 242 43 290 31 346H28C28 310 26 258 36 230Z",
      peroneus_longus: "M43 234C52 258 49 292 38 332C40 298 45 265 43 234Z",
    },
  },
  back: {
    outline: `${THIGH_AND_CALF}C39 396 43 404 41 411C39 419 20 420 17 413C15 406 18 398 18 388${INNER_SIDE}`,
    details: "M22 215q8 3 16 0M26 360C27 378 26 390 23 402M31 360C30 378 31 390 34 402M0 30V82",
    muscles: {
      gluteus_medius: "M20 14C32 4 43 12 50 31C53 39 55 47 55 56C47 36 36 21 20 14Z",
      gluteus_maximus: "M3 30C13 14 34 22 46 44C55 60 53 82 43 91C30 98 10 94 3 80Z",
      adductor_magnus: "M4 90C8 95 13 97 18 98C17 112 13 130 9 150C6 128 4 110 4 90Z",
      biceps_femoris: "M33 99C40 98 46 95 50 92C56 125 51 165 43 210C35 185 30 140 33 99Z",
      semitendinosus: "M20 99L31 100C31 135 28 175 20 211C17 180 17 130 20 99Z",
      semimembranosus: "M16 124C15 160 16 190 17 212C9 190 9 160 16 124Z",
      soleus:
        "M14 302C20 315 27 308 30 293C34 302 41 303 46 293C42 320 36 340 32 358H25C22 340 17 322 14 302Z",
      gastrocnemius_medialis:
        "M21 221C27 226 29 240 29 256C29 280 27 300 20 306C9 296 8 256 21 221Z",
      gastrocnemius_lateralis:
        "M39 221C50 246 51 280 41 296C33 292 31 276 31 256C31 240 33 228 39 221Z",
    },
  },
};

const VASTI = ["vastus_lateralis", "vastus_medialis"];
const GASTROCNEMII = ["gastrocnemius_medialis", "gastrocnemius_lateralis"];

/** A sensor that is named after a group shows on all of its members. */
export const GROUPS = {
  vastus: VASTI,
  quadriceps: [...VASTI, "rectus_femoris"],
  hamstrings: ["biceps_femoris", "semitendinosus", "semimembranosus"],
  gastrocnemius: GASTROCNEMII,
  triceps_surae: [...GASTROCNEMII, "soleus"],
};
