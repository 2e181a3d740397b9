//! The figures of Bozkaya and Tansel's Tables 3 to 5, in percent, for each group of instances.

use crate::problems::location::TreeFamily;
use crate::problems::location::study::Set;

pub(super) struct Printed {
    pub(super) set: Set,
    pub(super) family: TreeFamily,
    pub(super) success: [f64; 13],
    /// The largest and the mean.
    pub(super) gaps: Option<[[f64; 13]; 2]>,
}

#[rustfmt::skip]
pub(super) const TABLES: [Printed; 10] = [
    Printed {
        set: Set::Narrow,
        family: TreeFamily::Segments,
        success: [83.75, 81.67, 85.83, 87.92, 83.33, 80.0, 70.0, 84.58, 96.67, 95.56, 86.67, 81.11, 71.67],
        gaps: Some([
            [100.0, 77.8, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0],
            [42.7, 24.9, 64.1, 35.6, 42.6, 46.5, 36.1, 57.2, 31.6, 41.6, 29.5, 43.9, 47.1],
        ]),
    },
    Printed {
        set: Set::Narrow,
        family: TreeFamily::Intersections,
        success: [81.94, 80.28, 83.61, 86.25, 81.67, 77.92, 67.5, 81.67, 96.67, 95.0, 85.0, 78.33, 69.44],
        gaps: Some([
            [100.0, 77.8, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0],
            [43.4, 25.8, 64.6, 34.6, 44.6, 48.5, 36.2, 58.2, 31.6, 42.0, 33.4, 43.8, 48.2],
        ]),
    },
    Printed {
        set: Set::Narrow,
        family: TreeFamily::Both,
        success: [85.28, 83.06, 87.5, 88.75, 85.42, 81.67, 72.92, 86.25, 96.67, 96.11, 88.33, 82.78, 73.89],
        gaps: None,
    },
    Printed {
        set: Set::Narrow,
        family: TreeFamily::Random,
        success: [36.94, 29.44, 44.44, 50.0, 33.33, 27.5, 11.25, 24.17, 75.42, 72.22, 36.67, 22.22, 16.67],
        gaps: Some([
            [300.0, 212.5, 300.0, 133.3, 300.0, 300.0, 300.0, 200.0, 100.0, 100.0, 250.0, 300.0, 300.0],
            [59.3, 55.8, 62.7, 31.4, 60.9, 85.4, 100.9, 68.2, 8.7, 12.2, 44.0, 77.9, 103.0],
        ]),
    },
    Printed {
        set: Set::Narrow,
        family: TreeFamily::SegmentsAllTies,
        success: [96.11, 95.56, 96.67, 97.92, 94.58, 95.83, 89.58, 98.75, 100.0, 100.0, 97.78, 95.56, 91.11],
        gaps: Some([
            [100.0, 33.3, 100.0, 25.0, 100.0, 100.0, 100.0, 100.0, 0.0, 0.0, 33.3, 50.0, 100.0],
            [7.8, 4.7, 11.7, 3.4, 10.7, 7.9, 10.4, 4.3, 0.0, 0.0, 4.1, 6.3, 11.6],
        ]),
    },
    Printed {
        set: Set::Narrow,
        family: TreeFamily::IntersectionsAllTies,
        success: [93.89, 93.61, 94.17, 95.42, 92.92, 93.33, 85.0, 96.67, 100.0, 100.0, 93.78, 92.78, 88.89],
        gaps: Some([
            [100.0, 33.3, 100.0, 25.0, 100.0, 100.0, 100.0, 100.0, 0.0, 0.0, 50.0, 50.0, 100.0],
            [9.7, 5.6, 14.6, 5.8, 11.1, 10.9, 13.7, 4.4, 0.0, 0.0, 9.8, 7.7, 12.6],
        ]),
    },
    Printed {
        set: Set::Narrow,
        family: TreeFamily::BothAllTies,
        success: [96.67, 96.39, 96.94, 97.92, 95.42, 96.67, 90.83, 99.17, 100.0, 100.0, 98.33, 96.67, 91.67],
        gaps: None,
    },
    Printed {
        set: Set::Wide,
        family: TreeFamily::Segments,
        success: [87.78, 88.06, 87.5, 91.25, 85.42, 86.67, 70.0, 93.75, 99.58, 96.11, 90.56, 86.67, 77.78],
        gaps: Some([
            [50.0, 30.6, 50.0, 33.3, 50.0, 50.0, 50.0, 50.0, 12.5, 13.0, 33.3, 50.0, 50.0],
            [18.0, 13.3, 22.3, 13.2, 18.4, 20.6, 16.9, 23.3, 12.5, 7.7, 13.4, 20.1, 20.4],
        ]),
    },
    Printed {
        set: Set::Wide,
        family: TreeFamily::Intersections,
        success: [86.67, 86.94, 86.39, 90.83, 84.17, 85.0, 68.33, 92.08, 99.58, 96.11, 88.89, 85.56, 76.11],
        gaps: Some([
            [66.7, 30.6, 66.7, 33.3, 50.0, 66.7, 66.7, 50.0, 12.5, 13.0, 33.3, 33.3, 66.7],
            [18.2, 12.6, 23.3, 13.6, 18.4, 20.7, 17.1, 23.1, 12.5, 8.6, 14.9, 18.4, 21.1],
        ]),
    },
    Printed {
        set: Set::Wide,
        family: TreeFamily::Both,
        success: [88.89, 88.89, 88.89, 92.5, 86.25, 87.92, 72.5, 94.58, 99.58, 96.11, 90.56, 90.0, 78.89],
        gaps: None,
    },
];
